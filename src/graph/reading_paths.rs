//! Reading paths: the notes that a guide lists under `reading-path`, in that order.

use super::names::{MOST_SUGGESTIONS, Miss, Names};
use super::{Original, Page, PageId};
use crate::diagnostic::{Code, Diagnostic};
use crate::fields::Located;
use crate::paths;
use foldhash::HashSet;
use std::sync::Arc;

/// It has at least one step, no note is a step twice, and the guide is not among its steps.
#[derive(Debug)]
pub(crate) struct ReadingPath {
    /// The note that declares the path, and introduces it.
    pub guide: PageId,
    pub steps: Vec<Step>,
}

#[derive(Debug)]
pub(crate) struct Step {
    pub page: PageId,
    /// What the guide says of this step. It may be empty.
    pub reason: String,
}

/// Where a note stands on a path.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StepPosition {
    /// An index into [`ReadingPaths::all`].
    pub path: usize,
    /// An index into the path's steps.
    pub step: usize,
}

#[derive(Debug)]
pub(crate) struct ReadingPaths {
    /// In the order of their guides.
    pub all: Vec<ReadingPath>,
    /// For each page, the paths that pass through it.
    pub of_page: Vec<Vec<StepPosition>>,
}

impl ReadingPaths {
    pub(super) fn build(names: &Names, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut resolver = StepResolver { names, suggestions: 0, diagnostics };
        let mut all = Vec::new();
        let mut of_page = vec![Vec::new(); names.pages.len()];
        for (guide, page) in names.pages.iter().enumerate() {
            let mut steps = resolver.steps(guide, page);
            if let Some(original) = names.original
                && page.note.meta.reading_path.is_empty()
            {
                steps = inherited_steps(original, page, names.pages);
            }
            if steps.is_empty() {
                continue;
            }
            for (at, step) in steps.iter().enumerate() {
                of_page[step.page].push(StepPosition { path: all.len(), step: at });
            }
            all.push(ReadingPath { guide, steps });
        }
        Self { all, of_page }
    }

    /// The path that this note declares.
    pub(crate) fn starting_at(&self, guide: PageId) -> Option<&ReadingPath> {
        let at = self.all.binary_search_by_key(&guide, |path| path.guide).ok()?;
        Some(&self.all[at])
    }
}

/// Those steps of the original's path that are translated.
fn inherited_steps(original: &Original, guide: &Page, pages: &[Arc<Page>]) -> Vec<Step> {
    let guide = original.graph.page_at(&guide.note.path);
    let Some(path) = guide.and_then(|guide| original.graph.reading_paths.starting_at(guide)) else {
        return Vec::new();
    };
    let mut steps = Vec::new();
    for step in &path.steps {
        if let Some(page) = original.translation_of(step.page, pages) {
            steps.push(Step { page, reason: step.reason.clone() });
        }
    }
    steps
}

struct StepResolver<'a, 'book> {
    names: &'a Names<'book>,
    /// How many unknown names have been given a suggestion.
    suggestions: usize,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl StepResolver<'_, '_> {
    /// A step that cannot be used is reported and left out.
    fn steps(&mut self, guide: PageId, page: &Page) -> Vec<Step> {
        let mut steps = Vec::new();
        let mut seen = HashSet::default();
        for (at, declared) in page.note.meta.reading_path.iter().enumerate() {
            let (name, location) = (&declared.target.text, &declared.target.location);
            match self.names.page(name, paths::folder(&page.note.path)) {
                // A path starts from its guide, whether or not the list says so.
                Ok(step) if step == guide && at == 0 => {}
                Ok(step) if step != guide && seen.insert(step) => {
                    steps.push(Step { page: step, reason: declared.reason.clone() });
                }
                Ok(_) => {
                    let message = format!("`{name}` is already on this reading path");
                    let repeated = Diagnostic::new(Code::BrokenStep, message);
                    self.diagnostics.push(repeated.at(location.clone()).hint("list it once"));
                }
                Err(miss) => self.report_miss(&miss, &declared.target, page),
            }
        }
        steps
    }

    fn report_miss(&mut self, miss: &Miss, step: &Located, guide: &Page) {
        let Located { text: name, location } = step;
        // Every miss gets the one code, which is a notice, even where a link would get a warning.
        let cause = miss.diagnose(name, Code::BrokenStep);
        let message = format!("this step of the reading path is left out: {}", cause.message);
        let mut diagnostic = Diagnostic::new(Code::BrokenStep, message).at(location.clone());
        diagnostic.hint = cause.hint;
        if matches!(miss, Miss::Unknown) && self.suggestions < MOST_SUGGESTIONS {
            self.suggestions += 1;
            let meant = self.names.names_meant(name, paths::folder(&guide.note.path));
            diagnostic = diagnostic.offer(&meant, |name| step.replace(name));
        }
        self.diagnostics.push(diagnostic);
    }
}
