//! What a word is, and the terms under which it is found.
//!
//! The browser does the same to a query. `tests/browser/search-words.json` holds both to one list.

use std::ops::Range;

use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

/// Longer terms are cut to this many characters.
const MAX_TERM: usize = 48;
/// A word of more parts is a hash or encoded data, and is kept whole.
const MAX_PARTS: usize = 12;
/// Each with the fewest letters that must follow. A single letter often belongs to the word itself.
const ARABIC_PREFIXES: [(&str, usize); 10] = [
    ("وال", 2),
    ("بال", 2),
    ("كال", 2),
    ("فال", 2),
    ("ولل", 2),
    ("ال", 2),
    ("لل", 2),
    ("و", 3),
    ("ب", 4),
    ("ل", 4),
];

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Gap,
    Spaced,
    /// Of a script that does not mark where its words end.
    Unspaced,
    /// Belongs to the character before it.
    Mark,
}

static IN_ASCII_WORD: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0u8;
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};

/// The byte range of each word.
pub(super) fn ranges(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut position = 0;
    std::iter::from_fn(move || next_word(text, position).inspect(|word| position = word.end))
}

#[inline]
fn next_word(text: &str, from: usize) -> Option<Range<usize>> {
    let bytes = text.as_bytes();
    let in_word = |byte: &u8| IN_ASCII_WORD[usize::from(*byte)];
    let start = from + bytes[from..].iter().position(|byte| in_word(byte) || !byte.is_ascii())?;
    let end = start + bytes[start..].iter().take_while(|byte| in_word(byte)).count();
    let word = match bytes.get(end) {
        Some(byte) if !byte.is_ascii() => next_unicode_word(text, start)?,
        _ => start..end,
    };
    Some(word.start..word.end + symbol_suffix(bytes, &word))
}

#[cold]
fn next_unicode_word(text: &str, from: usize) -> Option<Range<usize>> {
    let mut classes = text[from..].char_indices().map(|(at, c)| (from + at, class(c)));
    let (start, first) = classes.find(|(_, c)| matches!(c, Class::Spaced | Class::Unspaced))?;
    let end = classes.find(|&(_, c)| c != first && c != Class::Mark);
    Some(start..end.map_or(text.len(), |(at, _)| at))
}

/// The length of the `++` or `#` that makes a name of a single letter, as in C++ and F#.
#[inline]
fn symbol_suffix(bytes: &[u8], word: &Range<usize>) -> usize {
    if word.len() != 1 || !bytes[word.start].is_ascii_alphabetic() {
        return 0;
    }
    match bytes[word.end..] {
        [b'+', b'+', ..] => 2,
        [b'#', ..] => 1,
        _ => 0,
    }
}

fn class(c: char) -> Class {
    if is_combining_mark(c) {
        Class::Mark
    } else if !c.is_alphanumeric() && c != '_' {
        Class::Gap
    } else if is_unspaced(c) {
        Class::Unspaced
    } else {
        Class::Spaced
    }
}

/// Thai, Lao, Myanmar, Khmer, kana, Han and Hangul, whose particles join the word before them.
pub(super) fn is_unspaced(c: char) -> bool {
    matches!(c,
        '\u{e00}'..='\u{eff}' | '\u{1000}'..='\u{109f}' | '\u{1100}'..='\u{11ff}'
        | '\u{1780}'..='\u{17ff}' | '\u{3005}'..='\u{9fff}' | '\u{ac00}'..='\u{d7ff}'
        | '\u{f900}'..='\u{faff}' | '\u{ff66}'..='\u{ffdc}' | '\u{20000}'..='\u{3ffff}')
}

/// The terms of a word, the whole word first.
///
/// `LinkedHashMap` gives `linkedhashmap`, `linked`, `hash`, `hashmap` and `map`.
/// Unspaced text gives a term for each character, with the character after it.
/// An Arabic word also gives itself without the article and the particles that are joined to it.
pub(super) fn terms(word: &str) -> Vec<String> {
    if word.starts_with(is_unspaced) {
        let chars: Vec<char> = fold(word).chars().collect();
        return (0..chars.len()).map(|at| chars[at..].iter().take(2).collect()).collect();
    }
    let mut terms = vec![term(word)];
    // Most words have only one part.
    if word.bytes().skip(1).all(|byte| byte.is_ascii_lowercase())
        && word.starts_with(|c: char| c.is_ascii_alphabetic())
    {
        return terms;
    }
    let starts = part_starts(word);
    if (2..=MAX_PARTS).contains(&starts.len()) {
        for (index, &start) in starts.iter().enumerate() {
            let end = starts.get(index + 1).map_or(word.len(), |&next| next);
            for part in [term(&word[start..end]), term(&word[start..])] {
                if part.chars().count() > 1 && !terms.contains(&part) {
                    terms.push(part);
                }
            }
        }
    }
    if let Some(bare) = without_arabic_prefix(&terms[0]) {
        terms.push(bare.to_owned());
    }
    terms.retain(|term| !term.is_empty());
    terms
}

/// The words of a name as one term, so that case, accents, spaces and punctuation do not count.
pub(super) fn joined(name: &str) -> String {
    let mut joined = String::new();
    for range in ranges(name) {
        let word = &name[range];
        joined.push_str(&if word.starts_with(is_unspaced) { fold(word) } else { term(word) });
    }
    joined
}

fn without_arabic_prefix(term: &str) -> Option<&str> {
    for (prefix, least) in ARABIC_PREFIXES {
        if let Some(rest) = term.strip_prefix(prefix)
            && rest.chars().count() >= least
        {
            return Some(rest);
        }
    }
    None
}

/// Where each part of an identifier starts: after `_`, and where case or digits change.
fn part_starts(word: &str) -> Vec<usize> {
    let is_base = |c: char| c.is_ascii() || !is_combining_mark(c);
    let mut chars = word.char_indices().filter(|&(_, c)| is_base(c)).peekable();
    let mut starts = Vec::new();
    let mut before = '_';
    while let Some((at, c)) = chars.next() {
        let ends_acronym =
            before.is_uppercase() && chars.peek().is_some_and(|(_, next)| next.is_lowercase());
        let is_hump = c.is_uppercase() && (before.is_lowercase() || ends_acronym);
        let changes_digits = c.is_ascii_digit() != before.is_ascii_digit();
        if c != '_' && (before == '_' || is_hump || changes_digits) {
            starts.push(at);
        }
        before = c;
    }
    starts
}

fn term(word: &str) -> String {
    let mut folded = fold(word);
    if let Some((end, _)) = folded.char_indices().nth(MAX_TERM) {
        folded.truncate(end);
    }
    folded
}

/// Lower case, without accents or underscores, so that `pop_front` and `popFront` are one term.
fn fold(word: &str) -> String {
    if word.is_ascii() {
        let mut folded = word.to_ascii_lowercase();
        folded.retain(|c| c != '_');
        return folded;
    }
    let mut plain = String::new();
    for c in word.nfkd().flat_map(char::to_lowercase) {
        match c {
            // Accents, Hebrew points and Arabic vowel signs; some ligatures expand to spaces.
            '\u{300}'..='\u{36f}' | '\u{591}'..='\u{5c7}' | '\u{64b}'..='\u{65f}' | '_' | ' ' => {}
            'ß' => plain.push_str("ss"),
            'æ' => plain.push_str("ae"),
            'œ' => plain.push_str("oe"),
            'ø' => plain.push('o'),
            'ł' => plain.push('l'),
            'đ' => plain.push('d'),
            'ı' => plain.push('i'),
            'ς' => plain.push('σ'),
            // The Arabic tatweel only stretches a word, and writers exchange the other two.
            '\u{640}' => {}
            'ى' => plain.push('ي'),
            'ة' => plain.push('ه'),
            _ => plain.push(c),
        }
    }
    plain.nfc().collect()
}
