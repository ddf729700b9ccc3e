//! The HTML pages: which there are, and the variables of each.

pub(super) mod batch;
mod choices;
mod comparison;
mod connections;
pub(super) mod contents;
mod excerpt;
mod frame;
mod languages;
mod list_items;
mod lists;
mod neighbourhood;
mod note;
mod pending;
mod print;
pub(super) mod problems;
mod reading_paths;
mod sidebar;
mod tags;

pub(super) use frame::shared;
pub(super) use pending::PendingPage;

use super::Renderer;
use super::context::{Entry, Pagination, Variables};
use super::html::{Linker, clip};
use crate::graph::{Graph, NavId, PageId, TagEdge, TagId};
use crate::paths;
use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;

/// Rows of a list on one page.
const PAGE_SIZE: usize = 100;
/// Bytes of a summary or a reason, where another page repeats it.
const LONGEST_SUMMARY: usize = 400;

/// What a page is about.
#[derive(Clone, Copy, Debug, Hash)]
pub(crate) enum Subject {
    Note(PageId),
    Section(NavId),
    Connections(PageId),
    Tag(TagId),
    Tags,
    Comparison(usize),
    Comparisons,
    Problems,
    Graph,
    Search,
    NotFound,
    Print,
}

/// A subject, and which page of its list, counted from 1.
#[derive(Clone, Copy, Debug, Hash)]
pub(crate) struct PageRoute {
    pub subject: Subject,
    pub number: usize,
}

impl PageRoute {
    /// The note whose body is on the page.
    fn shown_note(self) -> Option<PageId> {
        match self {
            Self { subject: Subject::Note(page), number: 1 } => Some(page),
            _ => None,
        }
    }
}

/// The long lists that several pages share. Each is made when a page first needs it.
pub(super) struct Lists {
    comparisons: OnceLock<Vec<usize>>,
    problems: OnceLock<problems::ProblemList>,
    tag_neighbours: OnceLock<Vec<Vec<TagEdge>>>,
    /// For each tag, the rows of its page.
    tag_rows: Vec<OnceLock<Vec<tags::TagRow>>>,
}

impl Lists {
    pub(super) fn new(graph: &Graph) -> Self {
        Self {
            comparisons: OnceLock::new(),
            problems: OnceLock::new(),
            tag_neighbours: OnceLock::new(),
            tag_rows: graph.tags.all.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    /// The relations that have a comparison, in order of its path.
    fn comparisons(&self, graph: &Graph) -> &[usize] {
        self.comparisons.get_or_init(|| {
            let all = &graph.relations.all;
            let mut compared: Vec<usize> = (0..all.len()).collect();
            compared.retain(|&at| all[at].comparison.is_some());
            compared.sort_by_key(|&at| &all[at].comparison);
            compared
        })
    }
}

/// Each subject, with the path of its first page.
pub(super) fn subjects(graph: &Graph) -> impl Iterator<Item = (Cow<'_, str>, Subject)> {
    let generated = &graph.generated;
    let mut subjects: Vec<(Cow<str>, Subject)> = Vec::new();
    // The longest page comes first, so that no thread is left alone with it at the end.
    if let Some(path) = &generated.print {
        subjects.push((path.into(), Subject::Print));
    }
    subjects.extend([
        (Cow::from(&generated.tags), Subject::Tags),
        (Cow::from(&generated.compare), Subject::Comparisons),
        (Cow::from(&generated.problems), Subject::Problems),
        (Cow::from(&generated.graph), Subject::Graph),
        (Cow::from(&generated.search), Subject::Search),
        (
            Cow::from(&generated.not_found),
            graph.stand_in_not_found.map_or(Subject::NotFound, Subject::Note),
        ),
    ]);
    if let Some(page) = graph.nav.stand_in_home {
        subjects.push((Cow::from(&generated.home), Subject::Note(page)));
    }
    for (id, node) in graph.nav.nodes.iter().enumerate() {
        if let Some(path) = &node.listing {
            subjects.push((path.into(), Subject::Section(id)));
        }
    }
    for &tag in &graph.tags.used {
        subjects.push((Cow::from(&graph.tags.all[tag].output), Subject::Tag(tag)));
    }
    for (at, relation) in graph.relations.all.iter().enumerate() {
        if let Some(path) = &relation.comparison {
            subjects.push((path.into(), Subject::Comparison(at)));
        }
    }
    for (id, page) in graph.pages.iter().enumerate() {
        subjects.push((Cow::from(&page.output), Subject::Note(id)));
        if let Some(path) = connections::overflow_path(graph, id) {
            subjects.push((path.into(), Subject::Connections(id)));
        }
    }
    subjects.into_iter()
}

pub(super) fn page_count(renderer: &Renderer, subject: Subject) -> usize {
    let graph = &renderer.graph;
    let rows = match subject {
        Subject::Note(page) => {
            graph.nav.of_page[page].map_or(0, |(node, _)| graph.nav.nodes[node].children.len())
        }
        Subject::Section(node) => graph.nav.nodes[node].children.len(),
        Subject::Connections(page) => {
            graph.relations.of_page[page].len() + graph.neighbours.backlinks[page].len()
        }
        Subject::Tag(tag) => graph.tags.all[tag].members.len(),
        Subject::Tags => graph.tags.used.len(),
        Subject::Comparisons => renderer.lists.comparisons(graph).len(),
        Subject::Problems => return problems::ProblemList::of(renderer).page_count(),
        Subject::Graph => graph.pages.len(),
        Subject::Comparison(_) | Subject::Search | Subject::NotFound | Subject::Print => 0,
    };
    rows.div_ceil(PAGE_SIZE).max(1)
}

/// Later pages of a list lie in the reserved folder, where no note can claim their paths.
pub(super) fn paged_path(first: &str, number: usize) -> String {
    if number == 1 {
        first.to_owned()
    } else {
        format!("{}pages/{number}/{first}", paths::RESERVED)
    }
}

/// The page that is being filled in.
#[derive(Clone, Copy)]
struct View<'a> {
    renderer: &'a Renderer,
    graph: &'a Graph,
    url: &'a str,
    linker: Linker<'a>,
    route: PageRoute,
}

impl<'a> View<'a> {
    fn variables(self) -> Variables<'a> {
        let mut variables = match self.route.subject {
            Subject::Note(page) => match self.graph.nav.of_page[page] {
                Some((node, _)) if self.route.number > 1 => self.section(node),
                _ => self.note(page),
            },
            Subject::Section(node) => self.section(node),
            Subject::Connections(page) => self.connections(page),
            Subject::Tag(tag) => self.tag(tag),
            Subject::Tags => self.tags(),
            Subject::Comparison(relation) => self.comparison(relation),
            Subject::Comparisons => self.comparisons(),
            Subject::Problems => self.problems(),
            Subject::Graph => self.graph_list(),
            Subject::Search => self.titled("search"),
            Subject::NotFound => self.titled("404"),
            Subject::Print => self.print(),
        };
        if self.url == "404.html" || variables.page.template == "404" {
            variables.page.canonical = None;
            variables.inline_css = self.renderer.theme.inline_css();
        }
        Variables { pagination: self.pagination(), languages: self.languages(), ..variables }
    }

    /// The part of a list of `length` rows that is on this page.
    fn rows(self, length: usize) -> Range<usize> {
        ((self.route.number - 1) * PAGE_SIZE).min(length)
            ..(self.route.number * PAGE_SIZE).min(length)
    }

    fn pagination(self) -> Option<Pagination> {
        let (number, count) = (self.route.number, page_count(self.renderer, self.route.subject));
        let first = self.url.strip_prefix(&paged_path("", number)).unwrap_or(self.url);
        if count == 1 {
            return None;
        }
        let mut pagination = Pagination { number, count, previous: None, next: None };
        if number > 1 {
            pagination.previous = Some(self.linker.to(&paged_path(first, number - 1)));
        }
        if number < count {
            pagination.next = Some(self.linker.to(&paged_path(first, number + 1)));
        }
        Some(pagination)
    }

    fn entry(self, page: PageId) -> Entry<'a> {
        let page = &self.graph.pages[page];
        Entry {
            title: page.title.as_str().into(),
            url: self.linker.to(&page.url),
            summary: clip(&page.note.meta.summary, LONGEST_SUMMARY),
            kind: page.kind(),
            ..Entry::default()
        }
    }

    fn string(self, table: &str, key: &str) -> &'a str {
        self.renderer.theme.string(table, key)
    }
}
