//! Lists every file that rendering produces.

use super::pages::{self, PageRoute, paged_path};
use super::{Renderer, exports, feeds};

/// What a file is made from.
#[derive(Clone, Copy, Debug, Hash)]
pub(crate) enum Route {
    Page(PageRoute),
    Redirect(usize),
    Asset(usize),
    GraphJson,
    GraphScript,
    ContentsScript,
    ProblemsScript,
    /// Part 0 is the sitemap itself, or the index of the other parts.
    Sitemap(usize),
    Feed,
    Cname,
    Empty,
}

impl Route {
    pub(crate) fn is_page(self) -> bool {
        matches!(self, Self::Page(_))
    }
}

impl Renderer {
    /// Each path in the output with its route, apart from the search index and the graph's own files.
    pub(crate) fn plan(&self) -> Vec<(String, Route)> {
        let (graph, generated) = (&self.graph, &self.graph.generated);
        // The large files come first, so that no thread is left alone with one at the end.
        let mut plan = vec![(generated.graph_json.clone(), Route::GraphJson)];
        if self.settings.original.is_none() {
            plan.push((generated.no_jekyll.clone(), Route::Empty));
        }
        if self.theme.has_scripts() {
            plan.push((exports::GRAPH_SCRIPT.to_owned(), Route::GraphScript));
            plan.push((pages::contents::SCRIPT.to_owned(), Route::ContentsScript));
        }
        if pages::problems::has_script(self) {
            plan.push((pages::problems::SCRIPT.to_owned(), Route::ProblemsScript));
        }
        for (part, path) in feeds::sitemap_paths(self).into_iter().enumerate() {
            plan.push((path, Route::Sitemap(part)));
        }
        plan.extend(generated.feed.clone().map(|path| (path, Route::Feed)));
        plan.extend(generated.cname.clone().map(|path| (path, Route::Cname)));
        for (at, asset) in self.theme.assets().iter().enumerate() {
            if !asset.is_shared() {
                plan.push((asset.path.clone(), Route::Asset(at)));
            }
        }
        for (at, redirect) in graph.redirects.iter().enumerate() {
            plan.push((redirect.output.clone(), Route::Redirect(at)));
        }
        for (path, subject) in pages::subjects(graph) {
            for number in 1..=pages::page_count(self, subject) {
                plan.push((paged_path(&path, number), Route::Page(PageRoute { subject, number })));
            }
        }
        plan
    }
}
