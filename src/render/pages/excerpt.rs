//! The sentence around a link.

use crate::note::TextRange;
use crate::render::context::Excerpt;
use crate::render::html::clip;
use std::borrow::Cow;

/// Bytes on each side of the link.
const REACH: usize = 140;
const ABBREVIATIONS: [&str; 5] = ["e.g.", "i.e.", "vs.", "cf.", "etc."];

pub(super) fn around<'a>(text: &'a str, link: TextRange, section: &'a str) -> Excerpt<'a> {
    Excerpt {
        before: before(&text[..link.start()]),
        text: clip(&text[link.start()..link.end()], REACH),
        after: after(&text[link.end()..]),
        section: clip(section, REACH),
    }
}

fn before(text: &str) -> Cow<'_, str> {
    let start = text.ceil_char_boundary(text.len().saturating_sub(REACH));
    let near = &text[start..];
    match sentence_ends(near).next_back() {
        Some(end) => near[end..].trim_start().into(),
        None if start == 0 => near.into(),
        None => format!("…{}", near.split_once(' ').map_or(near, |(_, words)| words)).into(),
    }
}

fn after(text: &str) -> Cow<'_, str> {
    match sentence_ends(&text[..text.floor_char_boundary(REACH)]).next() {
        Some(end) => text[..end].trim_end().into(),
        None => clip(text, REACH),
    }
}

pub(super) fn sentence_ends(text: &str) -> impl DoubleEndedIterator<Item = usize> {
    // The last byte of each mark, which is much quicker to look for than characters.
    let candidates = text
        .bytes()
        .enumerate()
        .filter(|(_, byte)| matches!(byte, b'.' | b'!' | b'?' | b'\n' | 0x81 | 0x82 | 0x9F));
    candidates.map(|(at, _)| at + 1).filter(|&end| ends_sentence(text, end))
}

fn ends_sentence(text: &str, end: usize) -> bool {
    let Some((sentence, rest)) = text.split_at_checked(end) else { return false };
    if sentence.ends_with(['\n', '。', '！', '？']) {
        return true;
    }
    sentence.ends_with(['.', '!', '?'])
        && rest.starts_with([' ', '\n'])
        && !ABBREVIATIONS.iter().any(|short| sentence.ends_with(short))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_excerpt_is_one_sentence() {
        let text = "First one. Use Map.get, e.g. in a cache here! Next.\n";
        let excerpt = around(text, TextRange::new(34..39), "");
        assert_eq!(
            [excerpt.before, excerpt.text, excerpt.after],
            ["Use Map.get, e.g. in a ", "cache", " here!"]
        );
    }
}
