//! Chinese, Japanese and Korean put no spaces around words, which CommonMark counts on.
//!
//! In `**提示：**先`, the second `**` cannot close, since punctuation is inside it and a letter
//! outside. In a paragraph with such a mark, the marks are paired again, and a letter of these
//! scripts counts as a space would.

use super::{SpannedEvent, is_inline, text_at};
use pulldown_cmark::{Event, Tag, TagEnd};
use std::collections::VecDeque;
use std::iter::Peekable;
use std::ops::Range;
use unicode_width::UnicodeWidthChar;

/// How many unpaired marks a closing one looks back over.
const REACH: usize = 32;

fn is_wide(c: char) -> bool {
    let is_of_these_scripts = matches!(c,
        '\u{1100}'..='\u{11FF}' | '\u{2E80}'..='\u{D7FF}' | '\u{F900}'..='\u{FAFF}'
        | '\u{FE30}'..='\u{FE6F}' | '\u{FF00}'..='\u{FFEF}' | '\u{20000}'..='\u{3FFFF}');
    is_of_these_scripts && (c.width() == Some(2) || c >= '\u{FF00}')
}

fn is_hangul(c: char) -> bool {
    matches!(c, '\u{1100}'..='\u{11FF}' | '\u{3130}'..='\u{318F}' | '\u{AC00}'..='\u{D7FF}')
}

fn is_punctuation(c: char) -> bool {
    !c.is_alphanumeric() && !c.is_whitespace()
}

/// Whether a line break between these texts stands for no space. Korean does have spaces.
pub(in crate::note::markdown) fn joins_lines(before: &str, after: &str) -> bool {
    let Some(last) = before.chars().next_back().filter(|last| !last.is_ascii()) else {
        return false;
    };
    let after = after.trim_start_matches([' ', '\t', '>']).trim_start_matches(['*', '_', '~', '[']);
    let ends = [last, after.chars().next().unwrap_or(' ')];
    let has_no_spaces = |c: &char| is_wide(*c) && !is_hangul(*c);
    ends.iter().any(has_no_spaces) && ends.iter().all(|c| has_no_spaces(c) || "“”‘’…—".contains(*c))
}

/// Whether some mark of emphasis is blocked by CommonMark's rule, and not by ours.
pub(super) fn has_blocked_emphasis(text: &str) -> bool {
    let mut done = 0;
    for at in memchr::memchr2_iter(b'*', b'~', text.as_bytes()) {
        if at < done {
            continue;
        }
        done = text.len() - text[at..].trim_start_matches(char::from(text.as_bytes()[at])).len();
        let (before, after) = neighbours(text, &(at..done));
        if before.is_alphanumeric() && is_punctuation(after) && (is_wide(before) || is_wide(after))
            || after.is_alphanumeric()
                && is_punctuation(before)
                && (is_wide(before) || is_wide(after))
        {
            return true;
        }
    }
    false
}

fn neighbours(text: &str, run: &Range<usize>) -> (char, char) {
    let before = text[..run.start].chars().next_back().unwrap_or(' ');
    (before, text[run.end..].chars().next().unwrap_or(' '))
}

/// Whether a mark can start or end emphasis on the side where `inner` stands.
fn flanks(inner: char, outer: char) -> bool {
    let is_apart = !outer.is_alphanumeric() || is_wide(outer) || is_wide(inner);
    !inner.is_whitespace() && (!is_punctuation(inner) || is_apart)
}

pub(super) struct Emphasis<'a, I: Iterator> {
    events: Peekable<I>,
    text: &'a str,
    ready: VecDeque<SpannedEvent<'a>>,
    is_in_literal_block: bool,
}

impl<'a, I: Iterator<Item = SpannedEvent<'a>>> Emphasis<'a, I> {
    pub(super) fn new(events: I, text: &'a str) -> Self {
        let (events, ready) = (events.peekable(), VecDeque::new());
        Self { events, text, ready, is_in_literal_block: false }
    }
}

impl<'a, I: Iterator<Item = SpannedEvent<'a>>> Iterator for Emphasis<'a, I> {
    type Item = SpannedEvent<'a>;

    fn next(&mut self) -> Option<SpannedEvent<'a>> {
        if let Some(event) = self.ready.pop_front() {
            return Some(event);
        }
        let first = self.events.next()?;
        if !is_inline(&first.0) {
            self.is_in_literal_block =
                matches!(first.0, Event::Start(Tag::CodeBlock(_) | Tag::HtmlBlock));
            return Some(first);
        } else if self.is_in_literal_block {
            return Some(first);
        }
        let mut span = first.1.clone();
        self.ready.push_back(first);
        while let Some(event) = self.events.next_if(|(event, _)| is_inline(event)) {
            span.end = span.end.max(event.1.end);
            self.ready.push_back(event);
        }
        if has_blocked_emphasis(&self.text[span]) {
            let mut paragraph = Paragraph::new(self.text, self.ready.drain(..));
            paragraph.pair();
            paragraph.write(&mut self.ready);
        }
        self.ready.pop_front()
    }
}

/// Inline events, with each `*` and `~~` taken out of the elements that the parser made of them.
struct Paragraph<'a> {
    text: &'a str,
    parts: Vec<Part<'a>>,
    runs: Vec<Run>,
}

enum Part<'a> {
    Event(SpannedEvent<'a>),
    Run(usize),
}

/// Adjacent marks of one kind.
struct Run {
    mark: u8,
    whole: Range<usize>,
    /// The marks that are not paired yet. Closing ones leave from the left.
    left: Range<usize>,
    /// Innermost first, each with the span of its whole element.
    closes: Vec<(Tag<'static>, Range<usize>)>,
    opens: Vec<(Tag<'static>, Range<usize>)>,
}

impl<'a> Paragraph<'a> {
    fn new(text: &'a str, events: impl Iterator<Item = SpannedEvent<'a>>) -> Self {
        let mut paragraph = Self { text, parts: Vec::new(), runs: Vec::new() };
        for (event, range) in events {
            match marks_of(&event, &range, text) {
                Some(marks) => paragraph.add_marks(marks),
                None => paragraph.parts.push(Part::Event((event, range))),
            }
        }
        paragraph
    }

    fn add_marks(&mut self, marks: Range<usize>) {
        let mark = self.text.as_bytes()[marks.start];
        if let (Some(Part::Run(_)), Some(run)) = (self.parts.last(), self.runs.last_mut())
            && run.mark == mark
            && run.whole.end == marks.start
        {
            (run.whole.end, run.left.end) = (marks.end, marks.end);
            return;
        }
        self.parts.push(Part::Run(self.runs.len()));
        let (closes, opens) = Default::default();
        self.runs.push(Run { mark, whole: marks.clone(), left: marks, closes, opens });
    }

    fn pair(&mut self) {
        // The runs that can still open. Emphasis cannot cross the edge of a link, so each
        // open element hides those before it.
        let (mut openers, mut hidden) = (Vec::new(), Vec::new());
        for at in 0..self.parts.len() {
            match self.parts[at] {
                Part::Event((Event::Start(_), _)) => hidden.push(std::mem::take(&mut openers)),
                Part::Event((Event::End(_), _)) => openers = hidden.pop().unwrap_or_default(),
                Part::Event(_) => {}
                Part::Run(run) => {
                    let (can_open, can_close) = self.roles(run);
                    while can_close && self.close(run, &mut openers) {}
                    if can_open && !self.runs[run].left.is_empty() {
                        openers.push(run);
                    }
                }
            }
        }
    }

    /// Whether the run can open, and whether it can close.
    fn roles(&self, run: usize) -> (bool, bool) {
        let (before, after) = neighbours(self.text, &self.runs[run].whole);
        (flanks(after, before), flanks(before, after))
    }

    /// Pairs some marks of `closer` with the nearest run that fits, if there is one.
    fn close(&mut self, closer: usize, openers: &mut Vec<usize>) -> bool {
        let near = openers.len().saturating_sub(REACH);
        let Some(found) = openers[near..].iter().rposition(|opener| self.fits(*opener, closer))
        else {
            return false;
        };
        openers.truncate(near + found + 1);
        let opener = openers[near + found];
        let count = self.runs[opener].left.len().min(self.runs[closer].left.len()).min(2);
        let tag = match (self.runs[closer].mark, count) {
            (b'~', _) => Tag::Strikethrough,
            (_, 2) => Tag::Strong,
            _ => Tag::Emphasis,
        };
        self.runs[opener].left.end -= count;
        self.runs[closer].left.start += count;
        let span = self.runs[opener].left.end..self.runs[closer].left.start;
        self.runs[opener].opens.push((tag.clone(), span.clone()));
        self.runs[closer].closes.push((tag, span));
        if self.runs[opener].left.is_empty() {
            openers.pop();
        }
        true
    }

    fn fits(&self, opener: usize, closer: usize) -> bool {
        let (first, second) = (&self.runs[opener], &self.runs[closer]);
        if first.mark != second.mark || second.left.is_empty() {
            return false;
        } else if first.mark == b'~' {
            return first.left.len() == 2 && second.left.len() == 2;
        }
        // CommonMark's rule of three, which keeps `*a**b**c*` nested.
        let lengths = [first.whole.len(), second.whole.len()];
        let has_two_roles = self.roles(opener).1 || self.roles(closer).0;
        !has_two_roles || (lengths[0] + lengths[1]) % 3 != 0 || lengths[0] % 3 == 0
    }

    fn write(mut self, events: &mut VecDeque<SpannedEvent<'a>>) {
        for part in self.parts {
            let run = match part {
                Part::Event(event) => {
                    events.push_back(event);
                    continue;
                }
                Part::Run(run) => &mut self.runs[run],
            };
            events.extend(run.closes.drain(..).map(|(tag, span)| (Event::End(tag.to_end()), span)));
            if !run.left.is_empty() {
                events.push_back(text_at(self.text, run.left.clone()));
            }
            events.extend(run.opens.drain(..).rev().map(|(tag, span)| (Event::Start(tag), span)));
        }
    }
}

/// The marks that this event stands for, if it is emphasis or marks that found no partner.
fn marks_of(event: &Event, range: &Range<usize>, text: &str) -> Option<Range<usize>> {
    let written = &text[range.clone()];
    let mark = written.chars().next().filter(|mark| matches!(mark, '*' | '~'))?;
    let tag = match event {
        Event::Start(tag) => tag.to_end(),
        Event::End(tag) => *tag,
        Event::Text(shown) => {
            let is_escaped = text[..range.start].ends_with('\\');
            let is_marks = **shown == *written && written.chars().all(|c| c == mark);
            return Some(range.clone()).filter(|_| is_marks && !is_escaped);
        }
        _ => return None,
    };
    let length = match tag {
        TagEnd::Emphasis => 1,
        TagEnd::Strong => 2,
        TagEnd::Strikethrough if written.starts_with("~~") => 2,
        _ => return None,
    };
    match event {
        Event::Start(_) => Some(range.start..range.start + length),
        _ => Some(range.end - length..range.end),
    }
}
