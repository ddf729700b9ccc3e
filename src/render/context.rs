//! The variables that templates see. This is a public contract, documented in `docs/themes.md`.
//!
//! Every `url` is ready to use on the page that is being rendered, unless it says otherwise.

use serde::Serialize;
use std::borrow::Cow;
use std::collections::BTreeMap;

pub(super) fn to_tera(variables: &impl Serialize) -> tera::Context {
    tera::Context::from_serialize(variables).expect("a context is a struct of plain data")
}

/// The same on every page.
#[derive(Serialize, Hash)]
pub(super) struct Shared<'a> {
    pub book: Book<'a>,
    pub site: Site<'a>,
    pub strings: &'a serde_json::Value,
    /// Each asset's URL from `root`, by its name.
    pub assets: BTreeMap<&'a str, &'a str>,
    /// The URLs of `additional-css`, from `root`.
    pub stylesheets: Vec<&'a str>,
    /// The URLs of `additional-js`, from `root`.
    pub scripts: Vec<&'a str>,
}

#[derive(Serialize, Hash)]
pub(super) struct Book<'a> {
    pub title: &'a str,
    pub description: &'a str,
    pub authors: &'a [String],
    pub language: &'a str,
    pub direction: &'static str,
    /// `light` or `dark`, if the book does not leave that to the reader's system.
    pub scheme: Option<&'static str>,
    pub base_url: Option<&'a str>,
    pub repository_url: Option<&'a str>,
    /// From `root`.
    pub logo: Option<String>,
    /// An absolute URL, for `og:image`.
    pub image: Option<String>,
    pub extra: &'a serde_json::Value,
}

/// The generated pages, as URLs from `root`. One with nothing to show is unset.
#[derive(Serialize, Hash, Default)]
pub(super) struct Site<'a> {
    /// The root of the whole site, where `static/` is published: empty, or `../` in a translation.
    pub top: &'static str,
    pub home: &'a str,
    pub graph: &'a str,
    pub graph_json: &'a str,
    pub graph_script: Option<&'a str>,
    pub contents_script: Option<&'a str>,
    pub search: Option<&'a str>,
    pub tags: Option<&'a str>,
    pub compare: Option<&'a str>,
    pub problems: Option<&'a str>,
    pub print: Option<&'a str>,
    pub feed: Option<&'a str>,
}

/// One page. Beside the frame, it has those of the optional variables that its type calls for.
#[derive(Serialize, Hash, Default)]
pub(super) struct Variables<'a> {
    pub root: String,
    pub page: Page<'a>,
    pub nav: Vec<NavItem<'a>>,
    /// HTML: an `<li>` for each row of `nav`.
    pub nav_items: String,
    pub breadcrumbs: Vec<Link<'a>>,
    /// With the original first. Empty for a book in one language.
    pub languages: Vec<Language<'a>>,
    pub note: Option<Note<'a>>,
    pub groups: Vec<Group<'a>>,
    pub pagination: Option<Pagination>,
    pub tag: Option<Tag<'a>>,
    pub comparison: Option<Comparison<'a>>,
    pub problems: Option<Problems<'a>>,
    /// The whole book, on the print page only.
    pub chapters: Vec<Chapter<'a>>,
    /// Inline SVG: a note's neighbourhood, or the tag graph.
    pub picture: Option<String>,
    /// The theme's `style.css`, on the 404 page only.
    pub inline_css: Option<Cow<'a, str>>,
}

#[derive(Serialize, Hash, Default)]
pub(super) struct Page<'a> {
    #[serde(rename = "type")]
    pub template: &'static str,
    pub title: Cow<'a, str>,
    pub summary: Cow<'a, str>,
    /// From the site's root.
    pub url: &'a str,
    pub canonical: Option<String>,
    pub is_home: bool,
}

/// One of the book's languages, and this page in it.
#[derive(Serialize, Hash)]
pub(super) struct Language<'a> {
    pub code: &'a str,
    pub name: &'a str,
    pub direction: &'static str,
    /// This page in that language, or else that language's home page.
    pub url: String,
    pub has_page: bool,
    /// For an `hreflang` link: absolute if the book has a `base-url`. Unset if there should be no such link.
    pub alternate: Option<String>,
    pub current: bool,
}

/// A row of the sidebar. The rows are flat, and `depth` gives their nesting.
#[derive(Serialize, Hash)]
pub(super) struct NavItem<'a> {
    /// Such as `2.1.`, or empty.
    pub number: &'a str,
    pub title: Cow<'a, str>,
    pub url: Option<String>,
    pub kind: &'a str,
    pub depth: usize,
    /// `page`, `closed`, `open`, `part` or `more`.
    pub role: &'static str,
    pub current: bool,
}

#[derive(Serialize, Hash)]
pub(super) struct Link<'a> {
    pub title: &'a str,
    pub url: Option<String>,
}

#[derive(Serialize, Hash)]
pub(super) struct Note<'a> {
    pub id: &'a str,
    pub title: &'a str,
    pub kind: &'a str,
    pub kind_label: Cow<'a, str>,
    pub summary: &'a str,
    /// HTML.
    pub body: String,
    /// The body opens with its own H1.
    pub has_heading: bool,
    pub draft: bool,
    pub date: Option<String>,
    pub updated: Option<String>,
    pub aliases: Vec<&'a str>,
    pub tags: Vec<Link<'a>>,
    pub toc: Vec<Heading<'a>>,
    pub sources: Vec<Link<'a>>,
    pub relations: Vec<Group<'a>>,
    pub backlinks: Vec<Entry<'a>>,
    /// HTML: an `<li>` for each of `backlinks`.
    pub backlink_items: String,
    pub backlink_count: usize,
    /// The page that lists all relations and backlinks, if this one cannot.
    pub connections_url: Option<String>,
    pub related: Vec<Entry<'a>>,
    /// HTML: an `<li>` for each of `related`.
    pub related_items: String,
    pub previous: Option<Entry<'a>>,
    pub next: Option<Entry<'a>>,
    pub symptoms: &'a [String],
    /// The steps, if this note is a guide.
    pub reading_path: Vec<Entry<'a>>,
    /// Where this note stands on each path through it.
    pub on_paths: Vec<PathPosition<'a>>,
    /// The note's entry in the graph's list.
    pub graph_url: String,
    pub edit_url: Option<String>,
    /// JSON: the new URL of each fragment that has left this page.
    pub moved_fragments: Option<String>,
    pub extra: &'a serde_json::Map<String, serde_json::Value>,
}

#[derive(Serialize, Hash)]
pub(super) struct PathPosition<'a> {
    /// The fragment with which the path's links lead to its steps.
    pub id: String,
    pub guide: Entry<'a>,
    /// Counted from 1.
    pub number: usize,
    pub count: usize,
    /// The guide, on the first step.
    pub previous: Entry<'a>,
    pub next: Option<Entry<'a>>,
}

#[derive(Serialize, Hash)]
pub(super) struct Heading<'a> {
    pub title: &'a str,
    pub url: String,
    pub level: u8,
}

/// Entries under one heading.
#[derive(Serialize, Hash, Default)]
pub(super) struct Group<'a> {
    /// Empty unless a note heads the group.
    pub id: String,
    pub title: Cow<'a, str>,
    pub url: Option<String>,
    pub summary: Cow<'a, str>,
    /// A kind of note, for its mark.
    pub kind: &'a str,
    /// A type of relation.
    pub relation: &'a str,
    pub entries: Vec<Entry<'a>>,
    /// HTML, in a list of connections or in the graph's list: an `<li>` for each entry.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub items: Option<String>,
}

/// A note, section, tag or comparison in a list. The optional ones are present only where they apply.
#[derive(Serialize, Hash, Default)]
pub(super) struct Entry<'a> {
    pub title: Cow<'a, str>,
    pub url: String,
    pub summary: Cow<'a, str>,
    pub kind: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub label: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub compare_url: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub excerpt: Option<Excerpt<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub count: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parent: Option<&'a str>,
    /// The original's language, for a note that is not translated.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub language: Option<&'a str>,
    /// The original's language, for a reason that is not translated.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason_language: Option<&'a str>,
}

/// The sentence around a link.
#[derive(Serialize, Hash)]
pub(super) struct Excerpt<'a> {
    pub before: Cow<'a, str>,
    pub text: Cow<'a, str>,
    pub after: Cow<'a, str>,
    pub section: Cow<'a, str>,
}

#[derive(Serialize, Hash)]
pub(super) struct Pagination {
    pub number: usize,
    pub count: usize,
    pub previous: Option<String>,
    pub next: Option<String>,
}

#[derive(Serialize, Hash)]
pub(super) struct Tag<'a> {
    pub name: &'a str,
    pub aliases: &'a [String],
    /// The notes that name this very tag.
    pub count: usize,
    /// With those of the tags under it.
    pub total: usize,
    pub parent: Option<Entry<'a>>,
    pub children: Vec<Entry<'a>>,
    pub neighbours: Vec<Entry<'a>>,
}

#[derive(Serialize, Hash)]
pub(super) struct Comparison<'a> {
    pub reasons: Vec<&'a str>,
    /// The reasons that could not be divided into the sides' `choices`.
    pub remarks: Vec<&'a str>,
    pub sides: [Side<'a>; 2],
    pub sections: Vec<ComparedSection<'a>>,
}

#[derive(Serialize, Hash)]
pub(super) struct Side<'a> {
    pub note: Entry<'a>,
    /// When to choose this side.
    pub choices: Vec<&'a str>,
    pub solves: Vec<Entry<'a>>,
}

#[derive(Serialize, Hash)]
pub(super) struct ComparedSection<'a> {
    pub title: &'a str,
    pub has_code: bool,
    /// HTML, in the order of the sides.
    pub bodies: [String; 2],
}

#[derive(Serialize, Hash)]
pub(super) struct Problems<'a> {
    /// Where each subject starts, on this page or another.
    pub index: Vec<Link<'a>>,
    pub subjects: Vec<ProblemSubject<'a>>,
    /// The problems of all pages, if there are several.
    pub script: Option<String>,
}

#[derive(Serialize, Hash)]
pub(super) struct ProblemSubject<'a> {
    pub id: String,
    pub title: &'a str,
    pub problems: Vec<Problem<'a>>,
}

#[derive(Serialize, Hash)]
pub(super) struct Problem<'a> {
    pub id: String,
    pub note: Entry<'a>,
    pub symptoms: &'a [String],
    pub remedies: Vec<Entry<'a>>,
    pub alternatives: Vec<Entry<'a>>,
}

/// A note on the print page, or a title that has no note.
#[derive(Serialize, Hash, Default)]
pub(super) struct Chapter<'a> {
    pub id: String,
    /// The fragment that leads to `id`.
    pub link: String,
    pub title: &'a str,
    pub depth: usize,
    /// The note's own page.
    pub url: Option<String>,
    pub summary: &'a str,
    pub draft: bool,
    pub has_heading: bool,
    /// HTML.
    pub body: Option<String>,
    pub sources: Vec<Link<'a>>,
}
