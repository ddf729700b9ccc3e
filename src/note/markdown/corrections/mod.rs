//! Corrects the parser's events where they would misread ordinary text, before the walker sees them.
//!
//! Each part is a stage over the events, and every event keeps the span at which it is written.

mod brackets;
mod cjk;
mod losses;

pub(super) use cjk::joins_lines;
pub(super) use losses::Losses;

use super::{Definitions, Events, SpannedEvent};
use pulldown_cmark::{Event, Options, Tag, TagEnd};
use std::ops::Range;

/// The file whose events are corrected.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    /// As the parser read it.
    pub text: &'a str,
    pub options: Options,
    pub own_definitions: &'a Definitions,
    pub shared_definitions: &'a Definitions,
}

pub(super) fn correct<'a>(
    events: impl Iterator<Item = SpannedEvent<'a>> + 'a,
    context: Context<'a>,
) -> Events<'a> {
    let events = brackets::Brackets::new(events, context);
    if cjk::has_blocked_emphasis(context.text) {
        Box::new(cjk::Emphasis::new(events, context.text))
    } else {
        Box::new(events)
    }
}

fn text_at(text: &str, range: Range<usize>) -> SpannedEvent<'_> {
    (Event::Text(text[range.clone()].into()), range)
}

/// Whether the event lies within a paragraph, a heading or a cell.
fn is_inline(event: &Event) -> bool {
    let tag = match event {
        Event::Start(Tag::Link { .. } | Tag::Image { .. }) => return true,
        Event::Start(tag) => tag.to_end(),
        Event::End(tag) => *tag,
        Event::Rule | Event::Html(_) => return false,
        _ => return true,
    };
    matches!(
        tag,
        TagEnd::Emphasis | TagEnd::Strong | TagEnd::Strikethrough | TagEnd::Link | TagEnd::Image
    )
}
