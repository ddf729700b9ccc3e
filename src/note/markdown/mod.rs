//! Markdown becomes a [`Body`]: `walker` follows the parser's events, and `builder` keeps the result well formed.

mod allow_list;
mod bare_url;
mod blocks;
mod budget;
mod builder;
mod callout;
pub(super) mod comments;
mod containers;
mod corrections;
mod definitions;
mod figures;
mod footnotes;
mod formulas;
mod heading_text;
mod headings;
mod highlights;
mod inline_footnotes;
mod links;
mod mdbook_ids;
mod plugins;
mod prose;
mod raw_code;
mod raw_html;
mod raw_nesting;
mod text_tags;
mod walker;
mod words;

pub(super) use budget::{marks, too_many, too_many_marks};
pub(super) use definitions::Definitions;
pub(crate) use headings::{Ids, slug};
pub(super) use links::wikilink_target;
pub(crate) use mdbook_ids::mdbook_slug;

use super::Body;
use super::include::Includes;
use crate::config::Settings;
use crate::diagnostic::{Diagnostic, Location};
use crate::syntax::{self, Action, directives};
use crate::{limits, paths};
use builder::Builder;
use pulldown_cmark::{Event, Options, Parser};
use std::ops::Range;

/// An event of the parser, with the span at which it is written.
type SpannedEvent<'a> = (Event<'a>, Range<usize>);
type Events<'a> = Box<dyn Iterator<Item = SpannedEvent<'a>> + 'a>;

pub(super) fn parse<'a>(
    source: &Location,
    settings: &'a Settings,
    includes: &mut Includes<'a>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Body {
    let definitions = shared_definitions(source, settings, includes);
    let mut builder = Builder::new(settings, includes, diagnostics, source.span.len());
    walker::walk(source, &definitions, &mut builder, false);
    builder.finish()
}

fn options(settings: &Settings) -> Options {
    let mut options = syntax::MARKDOWN;
    options.set(Options::ENABLE_SMART_PUNCTUATION, settings.smart_punctuation);
    options.set(Options::ENABLE_DEFINITION_LIST, settings.mdbook.has_definition_lists());
    options
}

/// A note and the Markdown that it includes see each other's link definitions, as in mdBook.
fn shared_definitions(
    source: &Location,
    settings: &Settings,
    includes: &mut Includes,
) -> Definitions {
    let mut parts = std::collections::BTreeMap::new();
    for directive in directives(source.text()).filter(|directive| !directive.is_escaped) {
        if let Action::Include { path, selection, .. } = directive.action
            && paths::is_markdown(path)
            && !parts.contains_key(path)
        {
            parts.insert(path, includes.peek(path, selection, source));
        }
    }
    let mut definitions = Definitions::default();
    if parts.is_empty() {
        return definitions;
    }
    for part in parts.values().flatten().chain([source]) {
        if marks(part.text()) <= limits::MARKS {
            let parser = Parser::new_ext(part.text(), options(settings));
            let own = comments::find(part, settings.comments, &mut Vec::new());
            let comments = comments::merged([own, includes.comments_in(part)].concat());
            definitions.extend(Definitions::of(part, parser.reference_definitions(), &comments));
        }
    }
    definitions
}
