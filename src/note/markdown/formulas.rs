//! Finds formulas in running text, and keeps the Markdown parser out of them.
//!
//! The parser's own maths takes `$HOME/$USER` for a formula, and lets a line of `=` or `- b` within
//! `$$` start a heading or a list. So a first pass finds the formulas, and the second reads a copy in
//! which each is a word of the same length. Every offset stays as it is in the file.

use super::{Events, SpannedEvent};
use crate::config::Math;
use pulldown_cmark::{Event, LinkType, Options, Parser, Tag, TagEnd};
use std::borrow::Cow;
use std::ops::Range;

/// How far a closing mark is looked for.
const REACH: usize = 16 << 10;

#[derive(Debug)]
pub(super) struct Found {
    /// With its marks.
    range: Range<usize>,
    tex: String,
    is_display: bool,
}

/// A `$`, or the first backslash of `\\(`, in running text.
#[derive(Clone, Copy)]
struct Mark {
    at: usize,
    /// The same for all marks of one paragraph, cell or link.
    scope: usize,
    quotes: usize,
    is_in_cell: bool,
}

/// The formulas of `text` in order.
pub(super) fn find(text: &str, options: Options, math: Math) -> Vec<Found> {
    let has_dollars = memchr::memchr_iter(b'$', text.as_bytes()).nth(1).is_some();
    let has_marks = has_dollars || math == Math::DollarsAndBrackets && text.contains(r"\\");
    if math == Math::Off || !has_marks {
        return Vec::new();
    }
    let marks = marks(text, options, math);
    let mut formulas = Vec::new();
    let mut done = 0;
    for (index, mark) in marks.iter().enumerate() {
        if mark.at < done {
            continue;
        }
        if let Some(found) = starting_at(text, *mark, &marks[index + 1..]) {
            done = found.range.end;
            formulas.push(found);
        }
    }
    formulas
}

/// Drops the formulas that touch one of `others`, which are in order.
pub(super) fn keep_clear_of<'a>(
    formulas: &mut Vec<Found>,
    others: impl Iterator<Item = &'a Range<usize>>,
) {
    let mut others = others.peekable();
    formulas.retain(|found| {
        while others.next_if(|other| other.end <= found.range.start).is_some() {}
        others.peek().is_none_or(|other| other.start >= found.range.end)
    });
}

fn marks(text: &str, options: Options, math: Math) -> Vec<Mark> {
    let mut marks = Vec::new();
    let mut scopes = vec![0];
    let (mut quotes, mut is_in_cell, mut literal_until) = (0, false, 0);
    for (number, (event, range)) in Parser::new_ext(text, options).into_offset_iter().enumerate() {
        match event {
            Event::Start(Tag::Emphasis | Tag::Strong | Tag::Strikethrough)
            | Event::End(TagEnd::Emphasis | TagEnd::Strong | TagEnd::Strikethrough) => {}
            Event::Start(tag) => {
                scopes.push(number + 1);
                quotes += usize::from(matches!(tag, Tag::BlockQuote(_)));
                is_in_cell |= tag == Tag::TableCell;
                if is_literal(&tag) {
                    literal_until = literal_until.max(range.end);
                }
            }
            Event::End(tag) => {
                scopes.pop();
                quotes -= usize::from(matches!(tag, TagEnd::BlockQuote(_)));
                is_in_cell &= tag != TagEnd::TableCell;
            }
            Event::Text(_) if range.start >= literal_until => {
                let scope = scopes.last().copied().unwrap_or(0);
                // The parser leaves the backslash of an escape out of the text.
                if math == Math::DollarsAndBrackets
                    && range.start > 0
                    && is_bracket_mark(text, range.start - 1)
                {
                    marks.push(Mark { at: range.start - 1, scope, quotes, is_in_cell });
                }
                for at in memchr::memchr_iter(b'$', text[range.clone()].as_bytes()) {
                    if !is_escaped(text, range.start + at) {
                        marks.push(Mark { at: range.start + at, scope, quotes, is_in_cell });
                    }
                }
            }
            _ => {}
        }
    }
    marks
}

/// Whether the element's text is code, an address or a name.
fn is_literal(tag: &Tag) -> bool {
    match tag {
        Tag::CodeBlock(_) | Tag::HtmlBlock | Tag::Image { .. } => true,
        Tag::Link { link_type, .. } => !matches!(link_type, LinkType::Inline | LinkType::Reference),
        _ => false,
    }
}

fn is_escaped(text: &str, at: usize) -> bool {
    text[..at].bytes().rev().take_while(|byte| *byte == b'\\').count() % 2 == 1
}

fn is_bracket_mark(text: &str, at: usize) -> bool {
    matches!(text.as_bytes()[at..], [b'\\', b'\\', b'(' | b'[', ..])
}

fn starting_at(text: &str, mark: Mark, later: &[Mark]) -> Option<Found> {
    let before = &text[..mark.at];
    let rest = &text[mark.at..text.floor_char_boundary(mark.at + REACH)];
    if before.ends_with('$') {
        return None;
    }
    let (marks, inner, is_display) = match rest.as_bytes() {
        [b'\\', _, b'(', ..] => (3, up_to(&rest[3..], r"\\)")?, false),
        [b'\\', ..] => (3, up_to(&rest[3..], r"\\]")?, true),
        [b'$', b'$', b'$', ..] => return None,
        [b'$', b'$', ..] => (2, display(text, mark, later)?, true),
        [b'$', b'`', ..] => (2, up_to(&rest[2..], "`$")?, false),
        _ => (1, inline(text, mark, later)?, false),
    };
    let mut tex = without_quote_marks(inner, mark.quotes)?;
    if rest.starts_with('\\') {
        tex = unescape(&tex);
    } else if mark.is_in_cell {
        tex = tex.replace(r"\|", "|");
    }
    Some(Found { range: mark.at..mark.at + inner.len() + 2 * marks, tex, is_display })
}

/// A formula holds no code.
fn up_to<'a>(text: &'a str, closing: &str) -> Option<&'a str> {
    let inner = &text[..memchr::memmem::find(text.as_bytes(), closing.as_bytes())?];
    Some(inner).filter(|inner| !inner.contains('`'))
}

/// A `$$` that starts or ends its line may run over what the first pass took for several blocks.
fn display<'a>(text: &'a str, mark: Mark, later: &[Mark]) -> Option<&'a str> {
    let start = mark.at + 2;
    let inner = up_to(&text[start..text.floor_char_boundary(start + REACH)], "$$")?;
    let closing = later.binary_search_by_key(&(start + inner.len()), |later| later.at);
    let is_in_scope = closing.is_ok_and(|index| later[index].scope == mark.scope);
    let before = text[..mark.at].trim_end_matches([' ', '\t', '>']);
    let stands_apart = before.is_empty() || before.ends_with('\n') || inner.starts_with('\n');
    let is_closed = !text[start + inner.len() + 2..].starts_with('$');
    Some(inner).filter(|_| is_closed && (is_in_scope || stands_apart && !mark.is_in_cell))
}

fn inline<'a>(text: &'a str, mark: Mark, later: &[Mark]) -> Option<&'a str> {
    let closing = later.iter().take(64).find(|later| text.as_bytes()[later.at] == b'$')?;
    let inner = &text[mark.at + 1..closing.at];
    let is_formula = closing.scope == mark.scope
        && !text[..mark.at].ends_with(|c: char| c.is_ascii_alphanumeric())
        && inner.trim() == inner
        && !inner.contains('`')
        && !is_price(inner)
        && !leads_to_variable(inner, &text[closing.at + 1..]);
    Some(inner).filter(|_| is_formula)
}

/// As in `$5 here, or 4$ there`.
fn is_price(inner: &str) -> bool {
    let is_word = |word: &str| word.len() > 1 && word.chars().all(char::is_alphabetic);
    inner.starts_with(|c: char| c.is_ascii_digit())
        && !inner.contains(['\\', '^', '_', '=', '+'])
        && inner.split([' ', '(']).any(is_word)
}

/// Whether the second `$` opens a price or a shell variable. In `the $n$th`, it does not.
fn leads_to_variable(inner: &str, after: &str) -> bool {
    let ends_in_operand = inner.ends_with(|c: char| c.is_alphanumeric() || c == '}' || c == ')');
    let is_name = inner.len() > 1 && inner.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let is_expansion = inner.starts_with('{') && !inner.contains('\\');
    match after.chars().next() {
        Some('0'..='9' | '$' | '{') => true,
        Some('a'..='z') => !ends_in_operand || is_name || is_expansion,
        Some('A'..='Z' | '(') => !inner.contains('\\'),
        _ => inner.ends_with(['/', ':', '=', '"']),
    }
}

/// `None` if it is empty or has an empty line, which ends a paragraph.
fn without_quote_marks(inner: &str, quotes: usize) -> Option<String> {
    let mut lines: Vec<&str> = inner.split('\n').collect();
    for line in &mut lines[1..] {
        for _ in 0..quotes {
            *line = line.trim_start().strip_prefix('>').unwrap_or(line);
        }
    }
    let between = lines.get(1..lines.len() - 1).unwrap_or(&[]);
    let tex = lines.join("\n");
    let is_whole = !tex.trim().is_empty() && between.iter().all(|line| !line.trim().is_empty());
    Some(tex).filter(|_| is_whole)
}

/// MathJax sees a formula only after Markdown has read its escapes.
fn unescape(tex: &str) -> String {
    let mut plain = String::with_capacity(tex.len());
    let mut characters = tex.chars().peekable();
    while let Some(c) = characters.next() {
        let escaped = characters.next_if(|next| c == '\\' && next.is_ascii_punctuation());
        plain.push(escaped.unwrap_or(c));
    }
    plain
}

/// The text that the parser is to read.
pub(super) fn mask<'a>(text: &'a str, formulas: &[Found]) -> Cow<'a, str> {
    if formulas.is_empty() {
        return text.into();
    }
    let mut masked = String::with_capacity(text.len());
    for Found { range, .. } in formulas {
        masked.push_str(&text[masked.len()..range.start]);
        masked.push('$');
        masked.extend(std::iter::repeat_n('x', range.len() - 2));
        masked.push('$');
    }
    masked.push_str(&text[masked.len()..]);
    masked.into()
}

/// Turns the masked words among the parser's events back into formulas.
pub(super) fn unmask<'a>(
    events: impl Iterator<Item = SpannedEvent<'a>> + 'a,
    text: &'a str,
    formulas: &'a [Found],
) -> Events<'a> {
    if formulas.is_empty() {
        return Box::new(events);
    }
    Box::new(events.flat_map(move |event| split(event, text, formulas)))
}

fn split<'a>(
    (event, range): SpannedEvent<'a>,
    text: &'a str,
    formulas: &'a [Found],
) -> Vec<SpannedEvent<'a>> {
    let first = formulas.partition_point(|found| found.range.start < range.start);
    let last = formulas.partition_point(|found| found.range.end <= range.end);
    if first >= last || !matches!(event, Event::Text(_)) {
        return vec![(event, range)];
    }
    let mut events = Vec::new();
    let mut done = range.start;
    for found in &formulas[first..last] {
        events.push((Event::Text(text[done..found.range.start].into()), done..found.range.start));
        let tex = found.tex.as_str().into();
        let formula =
            if found.is_display { Event::DisplayMath(tex) } else { Event::InlineMath(tex) };
        events.push((formula, found.range.clone()));
        done = found.range.end;
    }
    events.push((Event::Text(text[done..range.end].into()), done..range.end));
    events.retain(|(_, range)| !range.is_empty());
    events
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(text: &str, math: Math) -> Vec<String> {
        let formulas = find(text, Options::ENABLE_TABLES | Options::ENABLE_WIKILINKS, math);
        assert_eq!(mask(text, &formulas).len(), text.len());
        formulas.into_iter().map(|found| found.tex).collect()
    }

    #[test]
    fn prices_variables_and_code_stay_text() {
        for text in [
            "$5 and $10",
            "$5-$10, US$5 or US$",
            "from $5 here or 4$ there",
            "$HOME/$USER and $PATH:$HOME",
            "${HOME}/${USER} ${a}${b} $(a)/$(b) $FOO$BAR $foo$bar",
            "\"$a\",\"$b\"",
            "Outer$Inner$1",
            "$$$ and $$$",
            r"\$a\$",
            "`$a$` and $b `c$`",
            "    $a$",
            "[$a](b) c$",
            "![$a$](b) [[$a$]] <https://a.org/$b$>",
            "|$a|b$|\n|-|-|",
            "$$\n\na\n\n$$",
            r"\\( a \\)",
        ] {
            assert_eq!(found(text, Math::Dollars), [""; 0], "{text}");
        }
    }

    #[test]
    fn formulas_are_found_whatever_markdown_they_resemble() {
        let cases: [(&str, &[&str]); 9] = [
            ("$a*b$ and $c*d$, for $5", &["a*b", "c*d"]),
            ("costs $5, if $x_1 < 2$", &["x_1 < 2"]),
            ("the $n$th, 当$é$时", &["n", "é"]),
            ("$f[i](x)$", &["f[i](x)"]),
            ("$`a b`$", &["a b"]),
            ("$$\na\n=\n- b\n# c\n$$", &["\na\n=\n- b\n# c\n"]),
            ("> $$\n> a\n> > b\n> $$", &["\n a\n > b\n "]),
            ("|a|\n|-|\n|$\\|x\\|$|", &["|x|"]),
            (r"$\$1$ and $$a$$.", &[r"\$1", "a"]),
        ];
        for (text, expected) in cases {
            assert_eq!(found(text, Math::Dollars), expected, "{text}");
        }
    }

    #[test]
    fn mathjax_has_marks_of_its_own() {
        let text = r"\\( a\_1 \\) and \\[ b \\\\ c \\]";
        assert_eq!(found(text, Math::DollarsAndBrackets), [" a_1 ", r" b \\ c "]);
        assert!(found("$a$", Math::Off).is_empty());
    }
}
