//! Which `main` a Java program starts with, and which of its classes hold tests.

use super::COMPACT_RELEASE;
use super::lexicon::LEXICON;
use super::outline::{Kind, classify, has_modifier, members, type_name};
use crate::diagnostic::Code;
use crate::language::program::tokens::{
    Token, chunks, contains, find, skip, text_at, text_before, tokenize,
};
use crate::language::program::{Fault, ProgramFile};

/// Deeper types are not searched for a `main`, which bounds the recursion.
const DEEPEST_ENTRY: usize = 8;
/// The supertypes of further ones are not searched for an inherited `main`.
const MOST_SUPERTYPES: usize = 8;
const TEST_ANNOTATIONS: [&str; 5] =
    ["Test", "ParameterizedTest", "RepeatedTest", "TestFactory", "TestTemplate"];

/// The rules by which a release chooses a `main`. They hold whichever JDK runs the test.
#[derive(Clone, Copy)]
pub(super) struct Launcher {
    /// It also starts a `main` that is not public, not static, or without parameters.
    pub is_flexible: bool,
}

impl Launcher {
    /// Whether it starts `method`, which is of [`Kind::Main`].
    pub(super) fn starts(self, method: &[Token], in_interface: bool) -> bool {
        if has_modifier(method, "private") {
            return false;
        }
        let is_public = in_interface || has_modifier(method, "public");
        let takes_strings = contains(&method[..find(method, &["{"])], "String");
        self.is_flexible || (is_public && has_modifier(method, "static") && takes_strings)
    }

    /// The class to start among the top-level `types`, as a path from one of them.
    /// As `java Main.java` does, it prefers the first type, and then the one named `Main`.
    pub(super) fn main_class<'a>(self, types: &[&[Token<'a>]]) -> Option<Vec<&'a str>> {
        let paths: Vec<_> = types.iter().filter_map(|tokens| self.main_path(tokens)).collect();
        if paths.is_empty() {
            return None;
        }
        let named_main = types.iter().find(|tokens| type_name(tokens) == Some("Main"));
        for tokens in types.first().into_iter().chain(named_main) {
            if self.has_main(tokens, types) {
                return Some(vec![type_name(tokens)?]);
            }
        }
        paths.into_iter().min_by_key(Vec::len)
    }

    /// The names from a type down to the one that declares `main`: itself, or one nested in it.
    pub(super) fn main_path<'a>(self, tokens: &[Token<'a>]) -> Option<Vec<&'a str>> {
        self.main_path_below(tokens, 0)
    }

    fn main_path_below<'a>(self, tokens: &[Token<'a>], depth: usize) -> Option<Vec<&'a str>> {
        let name = type_name(tokens)?;
        if depth > DEEPEST_ENTRY || !contains(tokens, "main") {
            return None;
        }
        let mut nested = None;
        for (kind, member) in members(tokens) {
            match kind {
                Kind::Main { .. } if self.starts(member, is_interface(tokens)) => {
                    return Some(vec![name]);
                }
                Kind::Type { .. } if nested.is_none() => {
                    nested = self.main_path_below(member, depth + 1)
                }
                _ => {}
            }
        }
        nested.map(|path| [vec![name], path].concat())
    }

    /// Whether a type declares a `main`, or inherits one from another of `types`.
    fn has_main(self, tokens: &[Token], types: &[&[Token]]) -> bool {
        if self.declares_main(tokens) {
            return true;
        }
        // An interface's static methods are not inherited.
        supertypes(tokens, types).into_iter().any(|supertype| {
            self.declares_main(supertype)
                && (!is_interface(supertype) || contains(supertype, "default"))
        })
    }

    fn declares_main(self, tokens: &[Token]) -> bool {
        self.main_path(tokens).is_some_and(|path| path.len() == 1)
    }

    /// Whether `java FILE` starts `class`, and `class` inherits an instance `main`.
    ///
    /// That launcher makes an object of the superclass on JDK 25, and `java -cp` one of `class`.
    /// So only that launcher can tell what such a file does for a reader.
    pub(super) fn needs_source_launcher(self, file: &ProgramFile, class: &str) -> bool {
        if !self.is_flexible {
            return false;
        }
        let tokens = tokenize(&file.text, &LEXICON);
        let mut types = Vec::new();
        for chunk in chunks(&file.text, &tokens, classify) {
            match chunk.kind {
                Kind::Package => return false,
                Kind::Type { .. } => types.push(chunk.tokens),
                _ => {}
            }
        }
        let Some(index) = types.iter().position(|tokens| type_name(tokens) == Some(class)) else {
            return false;
        };
        if index > 0 && file.name != format!("{class}.java") {
            return false;
        }
        let mut inherited = supertypes(types[index], &types).into_iter().flat_map(members);
        inherited.any(|(kind, _)| kind == Kind::Main { is_static: false })
    }

    /// Explains a `main` in `own` that nothing calls, given that it is not started either.
    pub(super) fn unreachable_main(self, own: &[Token], runs_statements: bool) -> Option<Fault> {
        let declaration = (0..own.len()).find(|&at| is_entry_point(own, at))?;
        if (0..own.len()).any(|at| calls_main(own, at)) {
            return None;
        }
        let modifiers =
            own[..declaration - 1].iter().rev().take_while(|token| token.is_word()).count();
        let method = &own[declaration - 1 - modifiers..];
        let (kind, length) = classify(method);
        let method = &method[..length.min(method.len())];
        let hint = if !matches!(kind, Kind::Main { .. }) || has_modifier(method, "private") {
            "declare it as `public static void main(String[] args)`, or rename it".to_owned()
        } else if !self.starts(method, false) {
            format!(
                "this form of `main` needs Java {COMPACT_RELEASE}: set `release = {COMPACT_RELEASE}` \
                 under `[java]` or `release={COMPACT_RELEASE}` on the fence, or write \
                 `public static void main(String[] args)`"
            )
        } else if runs_statements {
            "move the statements outside the class into `main`, or call `main` from them".to_owned()
        } else {
            "move `main` to a top-level class".to_owned()
        };
        Some(Fault::new(Code::RunFailure, "this block has a `main` that would not run", hint))
    }
}

/// Those of `types` that the type `tokens` extends or implements, directly or not, nearest first.
fn supertypes<'t, 'a>(tokens: &'t [Token<'a>], types: &[&'t [Token<'a>]]) -> Vec<&'t [Token<'a>]> {
    let mut found = vec![tokens];
    let mut next = 0;
    while next < found.len().min(MOST_SUPERTYPES) {
        let header = &found[next][find(found[next], &["extends", "implements", "{"])..];
        let header = &header[..find(header, &["permits", "{"])];
        for &other in types {
            let is_named = type_name(other).is_some_and(|name| contains(header, name));
            if is_named && !found.iter().any(|known| std::ptr::eq(*known, other)) {
                found.push(other);
            }
        }
        next += 1;
    }
    found.split_off(1)
}

fn is_interface(tokens: &[Token]) -> bool {
    text_at(tokens, find(tokens, &["interface", "{"])) == "interface"
}

/// A method named `main` that is meant as an entry point, unlike a menu's `Dish main()`.
fn is_entry_point(tokens: &[Token], at: usize) -> bool {
    if !is_main_method(tokens, at) {
        return false;
    }
    let parameters = &tokens[at + 1..skip(tokens, at + 1)];
    matches!(text_before(tokens, at), "void" | "int")
        || text_before(tokens, at - 1) == "static"
        || (contains(parameters, "String") && contains(parameters, "["))
}

fn is_main_method(tokens: &[Token], at: usize) -> bool {
    at > 0
        && tokens[at].text == "main"
        && text_at(tokens, at + 1) == "("
        && text_before(tokens, at) != "new"
        && matches!(text_at(tokens, skip(tokens, at + 1)), "{" | "throws")
}

/// A call, a method reference, or the method's name for reflection.
fn calls_main(tokens: &[Token], at: usize) -> bool {
    match tokens[at].text {
        "main" if text_at(tokens, at + 1) == "(" => {
            text_before(tokens, at) != "void" && !is_main_method(tokens, at)
        }
        "main" => text_before(tokens, at) == ":",
        "\"main\"" => at > 1 && tokens[at - 2].text.ends_with("Method"),
        _ => false,
    }
}

/// Whether `tokens` have a method that JUnit would take for a test.
pub(super) fn has_tests(tokens: &[Token]) -> bool {
    (0..tokens.len()).any(|at| {
        TEST_ANNOTATIONS.contains(&tokens[at].text)
            && matches!(text_before(tokens, at), "@" | ".")
            && (text_before(tokens, at) == "@" || text_at(tokens, at + 1) != ";")
    })
}
