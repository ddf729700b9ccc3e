//! Obsidian's `^[inline footnotes]`. Each becomes a definition without a label, where it stands.

use super::raw_code::RawCode;
use super::{Events, SpannedEvent};
use pulldown_cmark::{Event, Tag, TagEnd};

pub(super) fn regroup<'a>(events: Events<'a>, text: &'a str) -> Events<'a> {
    if !text.contains("^[") {
        return events;
    }
    let mut events: Vec<SpannedEvent> = events.collect();
    for (opening, closing) in find(&events, text) {
        let whole = events[opening].1.start - 1..events[closing].1.end;
        let caret = &mut events[opening - 1];
        caret.1.end -= 1;
        caret.0 = Event::Text(text[caret.1.clone()].into());
        events[opening] = (Event::Start(Tag::FootnoteDefinition("".into())), whole.clone());
        events[closing] = (Event::End(TagEnd::FootnoteDefinition), whole);
    }
    Box::new(events.into_iter())
}

/// The numbers of each footnote's brackets. The parser makes a bracket that is no link's an event of its own.
fn find(events: &[SpannedEvent], text: &str) -> Vec<(usize, usize)> {
    let mut footnotes = Vec::new();
    // For each tag that is open, its brackets that are.
    let mut brackets: Vec<Vec<usize>> = vec![Vec::new()];
    let (mut raw_code, mut literal_until) = (RawCode::default(), 0);
    for (at, (event, range)) in events.iter().enumerate() {
        raw_code.follow(event);
        match event {
            Event::Start(tag) => {
                brackets.push(Vec::new());
                if matches!(tag, Tag::CodeBlock(_) | Tag::Link { .. } | Tag::Image { .. }) {
                    literal_until = literal_until.max(range.end);
                }
            }
            Event::End(_) => drop(brackets.pop()),
            Event::Text(_)
                if range.start >= literal_until
                    && !raw_code.is_open()
                    && !text[..range.start].ends_with('\\') =>
            {
                let Some(open) = brackets.last_mut() else { continue };
                match &text[range.clone()] {
                    "[" => open.push(at),
                    "]" => {
                        if let Some(opening) = open.pop()
                            && opening + 1 < at
                            && follows_caret(&events[..=opening], text)
                        {
                            footnotes.push((opening, at));
                        }
                    }
                    _ => {}
                }
            }
            _ => {}
        }
    }
    footnotes
}

/// Whether the last of these events follows a caret that is not escaped.
fn follows_caret(events: &[SpannedEvent], text: &str) -> bool {
    let [.., (Event::Text(before), range), (_, bracket)] = events else { return false };
    range.end == bracket.start
        && text[range.clone()] == **before
        && before.ends_with('^')
        && !text[..range.end].ends_with("\\^")
}
