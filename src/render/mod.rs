//! Turns the graph into the site's files, through the theme's templates. It never writes to disk.

mod body;
mod context;
mod exports;
mod feeds;
mod html;
mod pages;
mod pictures;
mod plan;
mod redirect;
mod search_documents;
mod theme;

pub(crate) use plan::Route;
pub(crate) use theme::Theme;

use crate::config::Settings;
use crate::diagnostic::Diagnostic;
use crate::figure::Figures;
use crate::graph::{Graph, TagEdge};
use crate::{fingerprint, paths, search};
use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

/// The toolchain with which each snippet passed, by the snippet's fingerprint.
pub(crate) type Checked = BTreeMap<String, String>;

/// The book in one of its languages.
#[derive(Clone)]
pub(crate) struct Edition {
    pub settings: Arc<Settings>,
    pub graph: Arc<Graph>,
    pub theme: Arc<Theme>,
}

/// Renders one edition. Its paths start from that edition's folder of the site.
pub(crate) struct Renderer {
    /// All of the book's, with the original first.
    editions: Arc<[Edition]>,
    settings: Arc<Settings>,
    graph: Arc<Graph>,
    theme: Arc<Theme>,
    common: body::Common,
    /// The theme's templates, with the variables that all pages share.
    tera: tera::Tera,
    /// Covers every input that pages have in common.
    fingerprint: u64,
    tag_edges: OnceLock<Vec<Vec<TagEdge>>>,
    lists: pages::Lists,
}

/// Takes the files of the site.
pub(crate) trait Sink {
    /// Whether it already has the page with this key, a hash of all that the page is made from.
    /// It then keeps that page, which is not rendered.
    fn keeps(&self, path: &str, key: u64) -> bool;
    /// Only a page has a key.
    fn put(&self, path: &str, bytes: &[u8], key: Option<u64>);
}

impl Renderer {
    /// Renders edition number `at`.
    pub(crate) fn new(
        editions: Arc<[Edition]>,
        at: usize,
        checked: Checked,
        figures: Arc<Figures>,
    ) -> Self {
        let Edition { settings, graph, theme } = editions[at].clone();
        let shared = pages::shared(&settings, &graph, &theme);
        let mut tera = theme.templates().clone();
        tera.global_context().extend(context::to_tera(&shared));
        let common = body::Common {
            settings: Arc::clone(&settings),
            theme: Arc::clone(&theme),
            checked,
            figures,
            symbols: body::SymbolLinks::new(&graph),
        };
        let fingerprint = fingerprint::of(&(&common, &shared));
        let lists = pages::Lists::new(&graph);
        Self {
            editions,
            settings,
            graph,
            theme,
            common,
            tera,
            fingerprint,
            tag_edges: OnceLock::new(),
            lists,
        }
    }

    /// The edition's folder in the output, with a closing `/`; empty for the original.
    pub(crate) fn prefix(&self) -> &str {
        &self.settings.prefix
    }

    pub(crate) fn graph(&self) -> &Graph {
        &self.graph
    }

    /// Renders some files of [`Self::plan`] into `sink`, and returns the faults of the rest.
    pub(crate) fn render_batch(
        &self,
        files: &[(String, Route)],
        sink: &dyn Sink,
    ) -> Vec<Diagnostic> {
        let mut pages = Vec::with_capacity(files.len());
        let mut faults = Vec::new();
        for (path, route) in files {
            if let Route::Page(page) = route {
                pages.push((path.as_str(), *page));
                continue;
            }
            match self.render(path, *route, None) {
                Ok(bytes) => sink.put(path, &bytes, None),
                Err(fault) => faults.push(fault),
            }
        }
        faults.extend(pages::batch::render(self, &pages, sink));
        faults
    }

    /// Renders the file that [`Self::plan`] lists at `path`.
    ///
    /// `site_path` is for a caller that knows the site's path on its host better than the book does.
    pub(crate) fn render(
        &self,
        path: &str,
        route: Route,
        site_path: Option<&str>,
    ) -> Result<Vec<u8>, Diagnostic> {
        Ok(match route {
            Route::Page(route) => {
                let url = paths::encode(path);
                let site_path = site_path.or(self.settings.site_path.as_deref());
                let mut page = pages::PendingPage::new(self, &url, route, site_path);
                page.write_bodies()?;
                page.run_template()?
            }
            Route::Redirect(at) => redirect::page(self, &self.graph.redirects[at]).into_bytes(),
            Route::Asset(at) => self.theme.assets()[at].bytes.to_vec(),
            Route::GraphJson => exports::graph_json(self),
            Route::GraphScript => exports::graph_script(self),
            Route::ContentsScript => pages::contents::script(&self.graph),
            Route::ProblemsScript => pages::problems::script(self),
            Route::Sitemap(part) => feeds::sitemap(self, part).into_bytes(),
            Route::Feed => feeds::atom(self).into_bytes(),
            Route::Cname => {
                format!("{}\n", self.settings.mdbook.cname.as_deref().unwrap_or("")).into_bytes()
            }
            Route::Empty => Vec::new(),
        })
    }

    /// Hands each file of the search index to `emit`, from many threads.
    pub(crate) fn search_index(
        &self,
        store: Option<&dyn search::Store>,
        emit: &(dyn Fn(&str, &[u8]) + Sync),
    ) {
        if self.theme.has_scripts() {
            search::index(&search_documents::collect(self), store, emit);
        }
    }

    /// The same files as [`Self::search_index`], reusing what `index` holds of an earlier reading.
    pub(crate) fn live_search_index(&self, index: &mut search::LiveIndex) -> search::Files {
        if !self.theme.has_scripts() {
            return search::Files::default();
        }
        index.update(&search_documents::collect(self))
    }

    fn tag_edges(&self) -> &[Vec<TagEdge>] {
        self.tag_edges.get_or_init(|| self.graph.tags.edges())
    }

    /// "Solves" or "Solved by".
    fn relation_label(&self, kind: usize, is_inverse: bool) -> &str {
        let kind = &self.settings.relations[kind];
        let (own, table) = if is_inverse && !kind.symmetric {
            (&kind.inverse, "inverses")
        } else {
            (&kind.label, "relations")
        };
        own.as_deref().or_else(|| self.theme.find_string(table, &kind.name)).unwrap_or(&kind.name)
    }
}
