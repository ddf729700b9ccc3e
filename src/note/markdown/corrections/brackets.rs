//! Brackets that are not what the parser takes them for: `[[1,2],[3,4]]`, `[[1]](url)`, `List<?>`,
//! anything in `<code>`, and a reference whose definition is in a comment.

use super::{Context, SpannedEvent, is_inline, text_at};
use crate::note::markdown::allow_list;
use crate::note::markdown::raw_code::RawCode;
use crate::paths;
use pulldown_cmark::{BrokenLink, Event, LinkType, Options, Parser, Tag, TagEnd};
use std::collections::VecDeque;
use std::ops::Range;

pub(super) struct Brackets<'a, I> {
    events: I,
    context: Context<'a>,
    ready: VecDeque<SpannedEvent<'a>>,
    /// Source that has been read again, so that the parser's own events for it are dropped.
    replaced: Range<usize>,
    raw_code: RawCode,
    /// For each open link or image that is shown as text: the source of its closing brackets.
    link_ends: Vec<Option<Range<usize>>>,
}

impl<'a, I: Iterator<Item = SpannedEvent<'a>>> Iterator for Brackets<'a, I> {
    type Item = SpannedEvent<'a>;

    fn next(&mut self) -> Option<SpannedEvent<'a>> {
        loop {
            if let Some(event) = self.ready.pop_front() {
                return Some(event);
            }
            let (event, range) = self.events.next()?;
            if let Some(event) = self.correct(event, range) {
                return Some(event);
            }
        }
    }
}

impl<'a, I> Brackets<'a, I> {
    pub(super) fn new(events: I, context: Context<'a>) -> Self {
        let (ready, raw_code, link_ends) = Default::default();
        Self { events, context, ready, replaced: 0..0, raw_code, link_ends }
    }

    /// `None` if the event is dropped, or if what replaces it is in `ready`.
    fn correct(&mut self, event: Event<'a>, range: Range<usize>) -> Option<SpannedEvent<'a>> {
        let text = self.context.text;
        if !is_inline(&event) {
            (self.raw_code, self.replaced) = (RawCode::default(), 0..0);
            return Some((event, range));
        }
        if self.replaced.contains(&range.start) {
            if range.end <= self.replaced.end {
                return None;
            } else if matches!(event, Event::Text(_)) {
                return Some(text_at(text, self.replaced.end..range.end));
            }
        }
        match event {
            Event::Start(tag @ (Tag::Link { .. } | Tag::Image { .. })) => self.link(tag, range),
            Event::End(TagEnd::Link | TagEnd::Image) => match self.link_ends.pop().flatten() {
                Some(closing) => Some(text_at(text, closing)),
                None => Some((event, range)),
            },
            Event::InlineHtml(_) if allow_list::is_wildcard(text, range.start) => {
                self.read_wildcards(range);
                None
            }
            Event::InlineHtml(_) => {
                self.raw_code.follow(&event);
                Some((event, range))
            }
            Event::Text(_)
                if self.raw_code.is_open() && is_plain_punctuation(&text[range.clone()]) =>
            {
                Some(text_at(text, range))
            }
            _ => Some((event, range)),
        }
    }

    fn link(&mut self, mut tag: Tag<'a>, range: Range<usize>) -> Option<SpannedEvent<'a>> {
        let Context { text, own_definitions, shared_definitions, .. } = self.context;
        let (Tag::Link { link_type, dest_url, title, id }
        | Tag::Image { link_type, dest_url, title, id }) = &mut tag
        else {
            return Some((Event::Start(tag), range));
        };
        if matches!(link_type, LinkType::WikiLink { .. }) {
            if self.replace_wikilink(range.clone()) {
                return None;
            }
        } else if own_definitions.has_commented(id) {
            let own = own_definitions.get(id);
            let Some(definition) = own.or_else(|| shared_definitions.get(id)) else {
                let (opening, closing) = brackets_of_reference(text, range, *link_type);
                self.link_ends.push(Some(closing));
                return Some(text_at(text, opening));
            };
            *link_type =
                if own.is_some() { LinkType::Reference } else { LinkType::ReferenceUnknown };
            (*dest_url, *title) =
                (definition.url.as_str().into(), definition.title.as_str().into());
        }
        self.link_ends.push(None);
        Some((Event::Start(tag), range))
    }

    /// Returns whether it was something else.
    fn replace_wikilink(&mut self, range: Range<usize>) -> bool {
        let written = &self.context.text[range.clone()];
        let inside = written.trim_start_matches('!').strip_prefix("[[");
        let Some(inside) = inside.and_then(|rest| rest.strip_suffix("]]")) else { return false };
        let is_citation = inside.bytes().all(|byte| byte.is_ascii_digit())
            && self.context.own_definitions.get(inside).is_some();
        self.replaced = range.clone();
        if self.raw_code.is_open() && !written.contains(['&', '<', '\n']) {
            self.ready.push_back(text_at(self.context.text, range));
        } else if self.raw_code.is_open() || is_array(inside) {
            self.read_lines(range);
        } else if let Some(link) = self.ordinary_link_at(&range) {
            self.replaced.end = link[0].1.end;
            self.ready.extend(link);
        } else if is_citation {
            self.read_lines(range);
        } else {
            self.replaced = 0..0;
        }
        !self.replaced.is_empty()
    }

    /// The events of `[[1]](url)` or `[[1]][label]`, if the wikilink is the start of one.
    fn ordinary_link_at(&self, wikilink: &Range<usize>) -> Option<Vec<SpannedEvent<'a>>> {
        let text = self.context.text;
        let after = &text[wikilink.end..];
        if !after.starts_with(['(', '[']) || text[wikilink.clone()].contains(['\n', '|']) {
            return None;
        }
        // The search ends at the next wikilink, so that no text is read twice.
        let mut ends = after.match_indices(['\n', '|', '[']).map(|(at, _)| at);
        let is_end = |at: &usize| !after[*at..].starts_with('[') || after[*at..].starts_with("[[");
        let length = ends.find(is_end).unwrap_or(after.len());
        let mut events = self.parse(wikilink.start..wikilink.end + length)?;
        let (Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }), link) =
            events.first()?
        else {
            return None;
        };
        // In `[[Effective Java]](2018)`, the parentheses are text.
        let is_address = dest_url.contains(['/', '.', '#']) || paths::scheme(dest_url).is_some();
        let end = link.end;
        events.retain(|(_, range)| range.end <= end);
        Some(events).filter(|_| is_address && end > wikilink.end)
    }

    /// The parser takes all from one `<?` to the next `?>` for an instruction of XML.
    fn read_wildcards(&mut self, range: Range<usize>) {
        let text = self.context.text;
        let mut start = range.start;
        for (at, _) in text[range.clone()].match_indices("<?") {
            let at = range.start + at;
            self.read_lines(start..at);
            self.ready.push_back(text_at(text, at..at + 1));
            start = at + 1;
        }
        self.read_lines(start..range.end);
    }

    /// Reads a part of a paragraph again, without wikilinks.
    fn read_lines(&mut self, range: Range<usize>) {
        let text = self.context.text;
        let mut end = range.start;
        for (number, line) in text[range].split('\n').enumerate() {
            let mut words = line;
            if number > 0 {
                self.ready.push_back((Event::SoftBreak, end..end + 1));
                end += 1;
                words = line.trim_start_matches([' ', '\t', '>']);
            }
            end += line.len();
            let start = end - words.len();
            let trimmed = start + words.trim_end_matches([' ', '\t']).len();
            match self.parse(start..trimmed) {
                Some(events) => self.ready.extend(events),
                None => self.ready.push_back(text_at(text, start..trimmed)),
            }
            if trimmed < end {
                self.ready.push_back(text_at(text, trimmed..end));
            }
        }
    }

    /// The content of one line, if it is a paragraph.
    fn parse(&self, line: Range<usize>) -> Option<Vec<SpannedEvent<'a>>> {
        let Context { text, options, own_definitions, .. } = self.context;
        let define = |link: BrokenLink| {
            let found = own_definitions.get(&link.reference)?;
            Some((found.url.as_str().into(), found.title.as_str().into()))
        };
        let options = options.difference(Options::ENABLE_WIKILINKS);
        let parser =
            Parser::new_with_broken_link_callback(&text[line.clone()], options, Some(define));
        let mut parsed = parser.into_offset_iter();
        parsed.next().filter(|(first, _)| *first == Event::Start(Tag::Paragraph))?;
        let mut events = Vec::new();
        for (mut event, range) in parsed.take_while(|(event, _)| is_inline(event)) {
            // The definition is the file's own, though the callback gave it.
            if let Event::Start(Tag::Link { link_type, id, .. } | Tag::Image { link_type, id, .. }) =
                &mut event
                && !id.is_empty()
            {
                *link_type = LinkType::Reference;
            }
            events.push((event, line.start + range.start..line.start + range.end));
        }
        Some(events)
    }
}

/// What lies between the outer brackets of `[[1,2],[3,4]]` or `[[1, 2]]`.
fn is_array(inside: &str) -> bool {
    let closes_early = inside.find(']').is_some_and(|end| !inside[..end].contains('['));
    let is_numbers = inside.chars().all(|c| c.is_ascii_digit() || ",.;- ".contains(c));
    closes_early || is_numbers && inside.contains([',', ';'])
}

/// What smart punctuation would change.
fn is_plain_punctuation(written: &str) -> bool {
    !written.is_empty() && written.bytes().all(|byte| b"\"'-.".contains(&byte))
}

/// What stands before and after the text of a reference link or image.
fn brackets_of_reference(
    text: &str,
    link: Range<usize>,
    kind: LinkType,
) -> (Range<usize>, Range<usize>) {
    let written = &text[link.clone()];
    let opening = if written.starts_with('!') { 2 } else { 1 };
    let label = written.rfind("][").filter(|_| kind == LinkType::Reference);
    let closing = label.map_or(link.end - 1, |at| link.start + at);
    // The parser's span leaves out the `[]` of `[label][]`.
    let has_more = kind == LinkType::Collapsed && text[link.end..].starts_with("[]");
    (link.start..link.start + opening, closing..link.end + if has_more { 2 } else { 0 })
}
