//! Reads the names that `std::any::type_name` gives to types and functions.

const STANDARD_CRATES: [&str; 3] = ["std", "core", "alloc"];
/// These have few methods of their own, and pass any other on to what they hold.
const OWNERS: [&str; 3] = ["Box", "Rc", "Arc"];
const OWNER_METHODS: &str = "as_mut as_ref clone clone_from downcast to_owned";
const GUARDS: &str = "ManuallyDrop MutexGuard Ref RefMut RwLockReadGuard RwLockWriteGuard";
const GUARD_METHODS: &str = "deref deref_mut into try_into";

/// What a function belongs to.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Home<'a> {
    /// A type, or the public module or the crate of a free function.
    pub type_name: &'a str,
    /// The path of the trait, or else of the function itself.
    pub declared_at: &'a str,
    pub is_in_trait: bool,
}

/// The type that receives `method` when it is called on a `written` one.
pub(super) fn receiver<'a>(written: &'a str, method: &str) -> &'a str {
    let mut name = without_references(written);
    while is_standard(name) && !has_word(GUARD_METHODS, method) {
        let pointer = short(name);
        let is_passed_on = has_word(GUARDS, pointer)
            || (OWNERS.contains(&pointer) && !has_word(OWNER_METHODS, method));
        let Some(inner) = first_argument(name).filter(|_| is_passed_on) else { break };
        name = without_references(inner);
    }
    name
}

/// The home of a function such as `core::mem::swap<u8>` or `<u8 as core::ops::Add>::add`.
pub(super) fn home(function: &str) -> Home<'_> {
    let segments = split(function, "::");
    let parent = segments.len().checked_sub(2).map_or("", |at| segments[at]);
    if let Some(inner) = parent.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
        let inner = inner.trim_start_matches("impl ");
        return match (&split(inner, " as ")[..], &split(inner, " for ")[..]) {
            ([type_name, declared_at], _) | (_, [declared_at, type_name]) => {
                Home { type_name, declared_at, is_in_trait: true }
            }
            _ => Home { type_name: inner, declared_at: function, is_in_trait: false },
        };
    }
    let type_name = match segments[..] {
        [.., last] if parent.starts_with(char::is_uppercase) => {
            &function[..function.len() - last.len() - "::".len()]
        }
        // The deeper modules of a library are often private, and change with its version.
        [root, module, _, ..] if STANDARD_CRATES.contains(&root) => module,
        _ => segments[0],
    };
    Home { type_name, declared_at: function, is_in_trait: false }
}

/// One word for a type: `Vec` for `&alloc::vec::Vec<u8>`.
pub(super) fn short(name: &str) -> &str {
    let name = without_references(name).trim_start_matches("dyn ");
    if let Some(inner) = name.strip_prefix('[') {
        return if split(inner, ";").len() > 1 { "array" } else { "slice" };
    }
    if name.starts_with('(') {
        return "tuple";
    }
    if name.starts_with('*') {
        return "pointer";
    }
    let path = split(split(name, " + ")[0], " -> ")[0];
    let last = split(path, "::").pop().unwrap_or(path);
    if last.starts_with('{') {
        return "anonymous";
    }
    last.split(['<', '(']).next().unwrap_or(last).rsplit(' ').next().unwrap_or(last)
}

pub(super) fn is_in_crate(name: &str, root: &str) -> bool {
    name.trim_start_matches("dyn ").strip_prefix(root).is_some_and(|rest| rest.starts_with("::"))
}

fn is_standard(name: &str) -> bool {
    STANDARD_CRATES.iter().any(|root| is_in_crate(name, root))
}

fn without_references(mut name: &str) -> &str {
    while let Some(rest) = name.strip_prefix('&') {
        name = rest.strip_prefix("mut ").unwrap_or(rest);
    }
    name
}

fn first_argument(name: &str) -> Option<&str> {
    let arguments = name.split_once('<')?.1.strip_suffix('>')?;
    split(arguments, ", ").into_iter().find(|argument| !argument.starts_with('\''))
}

fn has_word(words: &str, word: &str) -> bool {
    words.split(' ').any(|each| each == word)
}

/// The parts between the `separator`s that stand outside all brackets. There is at least one.
fn split<'a>(text: &'a str, separator: &str) -> Vec<&'a str> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, sign) in text.char_indices() {
        match sign {
            '<' | '(' | '[' => depth += 1,
            '>' if text[..at].ends_with('-') => {}
            '>' | ')' | ']' => depth -= 1,
            _ if depth == 0 && at >= start && text[at..].starts_with(separator) => {
                parts.push(&text[start..at]);
                start = at + separator.len();
            }
            _ => {}
        }
    }
    parts.push(&text[start..]);
    parts
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::any::{type_name, type_name_of_val};
    use std::cell::{RefCell, RefMut};
    use std::rc::Rc;

    #[test]
    fn a_pointer_receives_only_its_own_methods() {
        let shared = type_name::<&Rc<RefCell<u8>>>();
        assert_eq!(short(receiver(shared, "clone")), "Rc");
        assert_eq!(short(receiver(shared, "borrow")), "RefCell");
        assert_eq!(short(receiver(type_name::<RefMut<Box<Vec<u8>>>>(), "push")), "Vec");
    }

    #[test]
    fn a_type_is_named_in_one_word() {
        let cases = [
            (type_name::<&mut [[u8; 2]]>(), "slice"),
            (type_name::<[u8; 2]>(), "array"),
            (type_name::<&(dyn Fn(u8) -> String + Send)>(), "Fn"),
            (type_name::<fn(u8) -> String>(), "fn"),
            (type_name::<(u8, String)>(), "tuple"),
            (type_name::<Option<String>>(), "Option"),
            (type_name_of_val(&|| ()), "anonymous"),
        ];
        for (name, word) in cases {
            assert_eq!(short(name), word, "{name}");
        }
    }

    #[test]
    fn a_function_belongs_to_a_type_or_a_public_module() {
        let cases = [
            (type_name_of_val(&Vec::<String>::new), "Vec"),
            (type_name_of_val(&<String as From<&str>>::from), "String"),
            (type_name_of_val(&u32::pow), "u32"),
            (type_name_of_val(&std::mem::swap::<String>), "mem"),
            (type_name_of_val(&std::io::stdin), "io"),
            (type_name_of_val(&serde_json::to_string::<u8>), "serde_json"),
        ];
        for (function, word) in cases {
            assert_eq!(short(home(function).type_name), word, "{function}");
        }
    }
}
