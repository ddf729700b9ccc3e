//! The steps from a page's route to its bytes.

use super::{PageRoute, Subject, View, list_items, print};
use crate::diagnostic::Diagnostic;
use crate::fingerprint;
use crate::render::context::{self, Variables};
use crate::render::html::Linker;
use crate::render::pictures::{self, Neighbourhood};
use crate::render::{Renderer, body};

/// Room for a page's markup around its note, so that its buffer seldom grows.
const FRAME_BYTES: usize = 24 << 10;

/// All that a page is made from. Bodies and pictures cost most, so they are not yet written.
pub(in crate::render) struct PendingPage<'a> {
    view: View<'a>,
    variables: Variables<'a>,
    body: Option<body::Inputs<'a>>,
    neighbourhood: Option<Neighbourhood<'a>>,
    chapters: Vec<Option<body::Inputs<'a>>>,
}

impl<'a> PendingPage<'a> {
    /// `site_path` is the site's path on its host, if that is known. Only the 404 page needs it.
    pub(in crate::render) fn new(
        renderer: &'a Renderer,
        url: &'a str,
        route: PageRoute,
        site_path: Option<&'a str>,
    ) -> Self {
        let (graph, note) = (&*renderer.graph, route.shown_note());
        let is_not_found =
            url == "404.html" || note.is_some_and(|page| graph.pages[page].is_not_found);
        let linker = match site_path {
            Some(site_path) if is_not_found => Linker::Absolute(site_path),
            _ => Linker::From(url),
        };
        let view = View { renderer, graph, url, linker, route };
        Self {
            view,
            variables: view.variables(),
            body: note.map(|page| body::Inputs::new(graph, page)),
            neighbourhood: note.map(|page| view.neighbourhood(page)),
            chapters: match route.subject {
                Subject::Print => print::inputs(graph, &renderer.settings),
                _ => Vec::new(),
            },
        }
    }

    /// A hash of everything that the page is made from.
    pub(super) fn key(&self) -> u64 {
        let Self { view, variables, body, neighbourhood, chapters } = self;
        let shared = view.renderer.fingerprint;
        fingerprint::of(&(shared, view.linker, variables, body, neighbourhood, chapters))
    }

    pub(in crate::render) fn write_bodies(&mut self) -> Result<(), Diagnostic> {
        let Self { view, variables, .. } = self;
        if let (Some(inputs), Some(note)) = (&self.body, &mut variables.note) {
            note.body = body::whole(&view.renderer.common, inputs, view.linker)?;
        }
        view.write_chapters(&mut variables.chapters, &self.chapters)
    }

    pub(super) fn body_bytes(&self) -> usize {
        let of_chapters = self.variables.chapters.iter().flat_map(|chapter| &chapter.body);
        let of_note = self.variables.note.iter().map(|note| &note.body);
        of_chapters.chain(of_note).map(String::len).sum()
    }

    pub(in crate::render) fn run_template(mut self) -> Result<Vec<u8>, Diagnostic> {
        let renderer = self.view.renderer;
        if let Some(neighbourhood) = &self.neighbourhood {
            self.variables.picture = pictures::neighbourhood(neighbourhood);
        }
        list_items::add(&mut self.variables, &renderer.theme);
        let mut bytes = Vec::with_capacity(self.body_bytes() + FRAME_BYTES);
        let template = [self.variables.page.template, ".html"].concat();
        match renderer.tera.render_to(&template, &context::to_tera(&self.variables), &mut bytes) {
            Ok(()) => Ok(bytes),
            Err(error) => Err(renderer.theme.diagnose(&error)),
        }
    }
}
