//! What each top-level piece of a Java block is.

use crate::language::program::tokens::{Token, contains, find, length_through, skip, text_at};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind<'a> {
    Package,
    Import,
    Type {
        name: &'a str,
        is_static: bool,
    },
    Main {
        is_static: bool,
    },
    /// Any other method, field or initialiser.
    Member,
    Statement,
}

/// A local variable may be `final`, but has none of these.
const MEMBER_MODIFIERS: [&str; 4] = ["public", "protected", "private", "static"];
const OTHER_MODIFIERS: [&str; 6] =
    ["abstract", "default", "final", "sealed", "strictfp", "synchronized"];
/// Words that start a statement which could pass for a method: `else if (a) {`.
const STATEMENT_WORDS: [&str; 8] =
    ["else", "do", "new", "return", "throw", "assert", "yield", "case"];

/// The kind and the token count of the declaration or statement that starts `tokens`.
pub(super) fn classify<'a>(tokens: &[Token<'a>]) -> (Kind<'a>, usize) {
    let (modifiers, rest) = tokens.split_at(modifiers_length(tokens));
    let has = |word: &str| modifiers.iter().any(|modifier| modifier.text == word);
    let is_static = has("static");
    let kind = match (text_at(rest, 0), name_after_keyword(rest)) {
        ("package", _) => Kind::Package,
        ("import", _) => Kind::Import,
        (_, Some(name)) => Kind::Type { name, is_static },
        _ if is_main(rest) => Kind::Main { is_static },
        _ if is_method(rest) || MEMBER_MODIFIERS.into_iter().any(has) => Kind::Member,
        _ => Kind::Statement,
    };
    let has_value = text_at(rest, find(rest, &["=", ";", "{"])) == "=";
    let ends: &[&str] = if has_value && kind == Kind::Member { &[";"] } else { &[";", "{"] };
    (kind, modifiers.len() + length_through(rest, ends))
}

/// The declarations in the body of the type that `tokens` are.
pub(super) fn members<'t, 'a>(tokens: &'t [Token<'a>]) -> Vec<(Kind<'a>, &'t [Token<'a>])> {
    let mut body = tokens.get(find(tokens, &["{"]) + 1..).unwrap_or_default();
    let mut members = Vec::new();
    while !body.is_empty() {
        let (kind, length) = classify(body);
        let (member, rest) = body.split_at(length.clamp(1, body.len()));
        members.push((kind, member));
        body = rest;
    }
    members
}

/// Whether the declaration that `tokens` are has this modifier.
pub(super) fn has_modifier(tokens: &[Token], modifier: &str) -> bool {
    contains(&tokens[..modifiers_length(tokens)], modifier)
}

/// Whether `tokens` declare a variable or a lambda's parameter called `name`.
pub(super) fn declares(tokens: &[Token], name: &str) -> bool {
    (0..tokens.len()).filter(|&at| tokens[at].text == name).any(|at| {
        let has_type = match &tokens[..at] {
            [.., before, last] if last.text == ">" => {
                before.text != "-" && text_at(tokens, at + 1) != "."
            }
            [.., last] => {
                last.text == "]" || (last.is_word() && !STATEMENT_WORDS.contains(&last.text))
            }
            [] => false,
        };
        let after = tokens[at..].iter().skip_while(|token| token.is_word() || token.text == ",");
        let mut after = after.map(|token| token.text).peekable();
        after.next_if_eq(&")");
        has_type || after.take(2).eq(["-", ">"])
    })
}

fn modifiers_length(tokens: &[Token]) -> usize {
    let mut at = 0;
    while at < tokens.len() {
        at = match (tokens[at].text, text_at(tokens, at + 1)) {
            ("@", name) if name != "interface" => annotation_end(tokens, at),
            ("non", "-") => at + 2,
            (word, _) if MEMBER_MODIFIERS.contains(&word) || OTHER_MODIFIERS.contains(&word) => {
                at + 1
            }
            _ => break,
        };
    }
    at.min(tokens.len())
}

fn annotation_end(tokens: &[Token], start: usize) -> usize {
    let mut at = start + 2;
    while text_at(tokens, at) == "." {
        at += 2;
    }
    if text_at(tokens, at) == "(" { skip(tokens, at) } else { at }
}

/// The name of the type that `tokens` declare, if they declare one.
pub(super) fn type_name<'a>(tokens: &[Token<'a>]) -> Option<&'a str> {
    name_after_keyword(&tokens[modifiers_length(tokens)..])
}

fn name_after_keyword<'a>(tokens: &[Token<'a>]) -> Option<&'a str> {
    match [0, 1, 2].map(|index| text_at(tokens, index)) {
        ["class" | "interface" | "enum", name, _] | ["@", "interface", name] => Some(name),
        ["record", name, "(" | "<"] if tokens[1].is_word() => Some(name),
        _ => None,
    }
}

/// A `main` with a body, and with a signature that some release starts.
fn is_main(tokens: &[Token]) -> bool {
    let start = if text_at(tokens, 0) == "<" { find(tokens, &["void", "(", ";", "{"]) } else { 0 };
    let tokens = &tokens[start..];
    if [0, 1, 2].map(|index| text_at(tokens, index)) != ["void", "main", "("] {
        return false;
    }
    let parameters = &tokens[2..skip(tokens, 2)];
    let is_array = contains(parameters, "[")
        || parameters.windows(2).any(|pair| pair[0].text == "." && pair[1].text == ".");
    let takes_strings = contains(parameters, "String") && is_array && !contains(parameters, ",");
    let has_body = text_at(tokens, find(tokens, &["{", ";"])) == "{";
    has_body && (parameters.len() == 2 || takes_strings)
}

/// A type, a name, parameters, and then a body.
fn is_method(tokens: &[Token]) -> bool {
    let open = find(tokens, &["(", "=", ";", "{", ":", "-"]);
    let [.., result, name] = &tokens[..open] else { return false };
    text_at(tokens, open) == "("
        && name.is_word()
        && (result.is_word() || matches!(result.text, ">" | "]"))
        && !STATEMENT_WORDS.contains(&tokens[0].text)
        && matches!(text_at(tokens, skip(tokens, open)), "{" | "throws")
}
