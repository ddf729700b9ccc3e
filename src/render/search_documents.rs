//! What the search index is told of each note, comparison and tag.

use super::Renderer;
use crate::graph::{Graph, PageId, TagId};
use crate::language::CodeBlock;
use crate::note::Body;
use crate::search::{Corpus, Document, Section};
use crate::{limits, paths};
use rayon::prelude::*;
use std::borrow::Cow;

pub(super) fn collect(renderer: &Renderer) -> Corpus<'_> {
    let graph = &*renderer.graph;
    let notes = (0..graph.pages.len()).into_par_iter();
    let notes = notes.filter(|&id| !graph.pages[id].is_not_found);
    let mut documents: Vec<_> = notes.map(|id| note(graph, id)).collect();
    let note_count = documents.len();
    documents.extend((0..graph.relations.all.len()).filter_map(|at| comparison(renderer, at)));
    let mut tag_aliases = Vec::new();
    for &id in &graph.tags.used {
        documents.push(tag(graph, id));
        let tag = &graph.tags.all[id];
        tag_aliases.extend(tag.aliases.iter().map(|alias| (alias.as_str(), tag.name.as_str())));
    }
    Corpus {
        language: &renderer.settings.language,
        page: paths::encode(&graph.generated.search),
        documents,
        note_count,
        tag_aliases,
    }
}

fn note(graph: &Graph, id: PageId) -> Document<'_> {
    let (page, tags) = (&graph.pages[id], &graph.tags);
    let meta = &page.note.meta;
    let aliases = meta.aliases.iter().map(|alias| &*alias.text).chain(meta.short_title.as_deref());
    let ancestors = tags.of_page[id].iter().flat_map(|&tag| tags.lineage(tag).skip(1));
    Document {
        url: Cow::from(&page.url),
        title: Cow::from(&page.title),
        summary: &meta.summary,
        kind: page.kind(),
        chapter: graph.nav.chapter_title(id),
        aliases: aliases.map(Cow::from).collect(),
        symbols: page
            .meta_with(|meta| !meta.symbols.is_empty())
            .symbols
            .iter()
            .map(|symbol| &*symbol.text)
            .collect(),
        symptoms: &meta.symptoms,
        tags: tags.of_page[id].iter().map(|&tag| &*tags.all[tag].name).collect(),
        ancestor_tags: ancestors.map(|tag| &*tags.all[tag].name).collect(),
        sections: sections(&page.note.body),
    }
}

/// `None` if the relation has no page. The notes' own text is left to the notes.
fn comparison(renderer: &Renderer, at: usize) -> Option<Document<'_>> {
    let graph = &*renderer.graph;
    let relation = &graph.relations.all[at];
    let url = paths::encode(relation.comparison.as_ref()?);
    let [first, second] = relation.sides(&graph.pages).map(|page| &graph.pages[page]);
    let versus = renderer.theme.string("comparison", "versus");
    let title = format!("{} {versus} {}", first.short_title(), second.short_title());
    let long_title = format!("{} {versus} {}", first.title, second.title);
    Some(Document {
        url,
        aliases: if long_title == title { Vec::new() } else { vec![long_title.into()] },
        title: title.into(),
        summary: &relation.reason,
        kind: "comparison",
        sections: vec![Section {
            id: "",
            heading: "",
            text: &relation.reverse_reason,
            code: vec![],
        }],
        ..Document::default()
    })
}

fn tag(graph: &Graph, id: TagId) -> Document<'_> {
    let tag = &graph.tags.all[id];
    Document {
        url: paths::encode(&tag.output),
        title: Cow::from(&tag.name),
        summary: &tag.description,
        kind: "tag",
        aliases: tag.aliases.iter().map(Cow::from).collect(),
        ..Document::default()
    }
}

/// The text before the first heading, then each heading's. A leading H1 is the title, and starts no section.
fn sections<'a>(body: &'a Body) -> Vec<Section<'a>> {
    let mut room = limits::SEARCHED_BYTES;
    let mut fit = |text: &'a str| {
        let text = &text[..text.floor_char_boundary(room)];
        room -= text.len();
        text
    };
    let title = body.leading_heading();
    let headings = &body.headings[usize::from(title.is_some())..];
    let starts = [("", "", title.map_or(0, |title| title.text.end()), 0)].into_iter();
    let starts = starts.chain(headings.iter().map(|heading| {
        (&*heading.id, body.slice(heading.text), heading.text.end(), heading.blocks_before)
    }));
    let ends = headings
        .iter()
        .map(|heading| (heading.text.start(), heading.blocks_before))
        .chain([(body.text.len(), body.blocks.len())]);
    (starts.zip(ends))
        .map(|((id, heading, start, first_block), (end, end_block))| Section {
            id,
            heading: fit(heading),
            text: fit(body.text.get(start..end).unwrap_or("").trim()),
            code: body.blocks[first_block..end_block]
                .iter()
                .flat_map(CodeBlock::unfolded_runs)
                .map(&mut fit)
                .collect(),
        })
        .collect()
}
