//! A note's page.

use super::View;
use crate::graph::{Page, PageId, TagId};
use crate::paths;
use crate::render::context::{Heading, Link, Note, Variables};
use crate::render::html::{capitalise, fragment};
use crate::render::{feeds, redirect};
use std::borrow::Cow;

const DEEPEST_HEADING_IN_TOC: u8 = 3;

impl<'a> View<'a> {
    /// The body, the picture and the list items are left for the caller to add.
    pub(super) fn note(self, id: PageId) -> Variables<'a> {
        let (graph, page) = (self.graph, &self.graph.pages[id]);
        let (meta, in_nav) = (&page.note.meta, graph.nav.of_page[id]);
        let place = in_nav.map(|(_, place)| place);
        let previous = place.and_then(|place| graph.nav.order.get(place.checked_sub(1)?));
        let next = place.and_then(|place| graph.nav.order.get(place + 1));
        let note = Note {
            id: page.id(),
            title: &page.title,
            kind: page.kind(),
            kind_label: self.kind_label("kinds", page.kind()),
            summary: &meta.summary,
            body: String::new(),
            has_heading: page.note.body.leading_heading().is_some(),
            draft: page.is_draft(),
            date: meta.date.map(|date| date.day.to_string()),
            updated: meta.updated.map(|date| date.day.to_string()),
            aliases: meta.aliases.iter().map(|alias| &*alias.text).collect(),
            tags: graph.tags.of_page[id].iter().map(|&tag| self.tag_link(tag)).collect(),
            toc: contents(page),
            sources: sources(page),
            relations: self.shown_relations(id),
            backlinks: self.shown_backlinks(id),
            backlink_items: String::new(),
            backlink_count: graph.neighbours.backlinks[id].len(),
            connections_url: super::connections::overflow_path(graph, id)
                .map(|path| self.linker.to_file(&path)),
            related: self.related(id),
            related_items: String::new(),
            previous: previous.map(|&page| self.entry(page)),
            next: next.map(|&page| self.entry(page)),
            symptoms: &meta.symptoms,
            reading_path: self.path_steps(id),
            on_paths: self.path_positions(id),
            graph_url: self.graph_list_url(id),
            edit_url: self.edit_url(page),
            moved_fragments: graph
                .moved_fragments
                .get(&page.output)
                .map(|moved| redirect::fragments(moved, self.linker)),
            extra: &meta.extra,
        };
        let node = in_nav.map(|(node, _)| node);
        let mut variables = self.frame("note", &*page.title, &*meta.summary, node);
        // A chapter that stands in for the home page keeps one canonical address.
        variables.page.canonical =
            self.renderer.settings.base_url.as_ref().map(|base| feeds::absolute(base, &page.url));
        Variables {
            note: Some(note),
            groups: node.map(|node| self.children(node)).unwrap_or_default(),
            ..variables
        }
    }

    fn tag_link(self, id: TagId) -> Link<'a> {
        let tag = &self.graph.tags.all[id];
        Link { title: &tag.name, url: Some(self.linker.to_file(&tag.output)) }
    }

    pub(super) fn kind_label(self, table: &str, kind: &str) -> Cow<'a, str> {
        self.renderer
            .theme
            .find_string(table, kind)
            .map_or_else(|| capitalise(kind).into(), Cow::from)
    }

    fn edit_url(self, page: &Page) -> Option<String> {
        let settings = &self.renderer.settings;
        let template = settings.edit_url_template.as_ref()?;
        Some(
            template.replace(
                "{path}",
                &paths::encode(&format!("{}{}", settings.content, page.note.path)),
            ),
        )
    }
}

pub(super) fn sources(page: &Page) -> Vec<Link<'_>> {
    let sources = page.meta_with(|meta| !meta.sources.is_empty()).sources.iter();
    sources.map(|source| Link { title: &source.title, url: source.url.clone() }).collect()
}

fn contents(page: &Page) -> Vec<Heading<'_>> {
    let body = &page.note.body;
    let headings = body.headings.iter().skip(usize::from(body.leading_heading().is_some()));
    (headings.filter(|heading| heading.level <= DEEPEST_HEADING_IN_TOC))
        .map(|heading| Heading {
            title: body.slice(heading.text),
            url: fragment(&heading.id),
            level: heading.level,
        })
        .filter(|heading| !heading.title.is_empty())
        .collect()
}
