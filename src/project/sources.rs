//! Everything that is read from the book's folder, before it is linked.

use super::include_budget::{self, IncludeBudget};
use super::update::{Changes, Unchanged};
use super::{BATCH, Book, Edition, Origin, Progress};
use crate::config::Settings;
use crate::diagnostic::{Code, Diagnostic, Failure};
use crate::figure::Figures;
use crate::files::{Boundary, Found};
use crate::graph::{self, Graph, Inputs, Original};
use crate::note::{self, Chapter, Note};
use crate::render::Theme;
use crate::source::{self, Attachments, Listing};
use rayon::prelude::*;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

pub(super) struct Sources {
    pub settings: Arc<Settings>,
    pub boundary: Arc<Boundary>,
    pub content: Content,
    pub theme: Option<Arc<Theme>>,
    /// One for each of the settings' translations.
    pub translations: Vec<Translation>,
    /// Those of the notes stay with the notes.
    diagnostics: Vec<Diagnostic>,
}

pub(super) struct Translation {
    pub settings: Arc<Settings>,
    pub content: Content,
    pub theme: Option<Arc<Theme>>,
}

/// Empty if `book.toml` does not say where the notes are.
#[derive(Default)]
pub(super) struct Content {
    pub listing: Listing,
    /// One for each note of the listing.
    pub notes: Vec<Arc<Note>>,
    /// For each note, its file with links resolved.
    pub real_paths: Vec<PathBuf>,
    /// The notes' numbers, in the order of the bytes of their real paths.
    by_real_path: OnceLock<Vec<usize>>,
    /// The numbers of the notes that have, or have had, an include.
    pub including: BTreeSet<usize>,
    pub summary: Option<Vec<Chapter>>,
    pub summary_fingerprint: Option<u64>,
    /// The notes include too much, so none is kept.
    is_refused: bool,
    diagnostics: Vec<Diagnostic>,
}

impl Sources {
    /// With an `earlier` reading, the notes that have not changed since are not parsed again.
    pub(super) fn read(
        origin: &Origin,
        earlier: Option<(&Self, &Changes)>,
    ) -> Result<Self, Failure> {
        let (settings, diagnostics) =
            Settings::load(&*origin.files, &origin.root, &origin.overrides)?;
        Ok(Self::read_with(settings, diagnostics, origin, earlier))
    }

    /// `diagnostics` are those of the settings.
    pub(super) fn read_with(
        settings: Settings,
        mut diagnostics: Vec<Diagnostic>,
        origin: &Origin,
        earlier: Option<(&Self, &Changes)>,
    ) -> Self {
        origin.progress.configured(&settings);
        let unchanged = match earlier {
            Some((earlier, changes)) if earlier.settings.fingerprint == settings.fingerprint => {
                Unchanged::of(earlier, changes)
            }
            _ => Unchanged::default(),
        };
        let boundary = settings.boundary(Arc::clone(&origin.files));
        let (content, theme) = rayon::join(
            || Content::read(&settings, &boundary, &*origin.progress, &unchanged),
            || Theme::load(&settings, &boundary, &mut diagnostics),
        );
        let mut translations = Vec::new();
        for settings in &settings.translations {
            let (content, theme) = rayon::join(
                || Content::read(settings, &boundary, &*origin.progress, &unchanged),
                || Theme::load(settings, &boundary, &mut diagnostics),
            );
            translations.push(Translation {
                settings: Arc::clone(settings),
                content,
                theme: theme.map(Arc::new),
            });
        }
        Self {
            translations,
            settings: Arc::new(settings),
            boundary: Arc::new(boundary),
            content,
            theme: theme.map(Arc::new),
            diagnostics,
        }
    }

    /// The notes of each language, with the original first.
    pub(super) fn languages(&self) -> impl Iterator<Item = (&Settings, &Content)> {
        let translations = self.translations.iter().map(|it| (&*it.settings, &it.content));
        [(&*self.settings, &self.content)].into_iter().chain(translations)
    }

    pub(super) fn has_faults_of_discovery(&self) -> bool {
        let of_content = self.languages().flat_map(|(_, content)| &content.diagnostics);
        let mut diagnostics = self.diagnostics.iter().chain(of_content);
        diagnostics
            .any(|found| matches!(found.code, Code::SkippedFile | Code::Unreadable | Code::Limit))
    }

    pub(super) fn link(&self, figures: Figures) -> Book {
        let Self { settings, boundary, content, .. } = self;
        let mut diagnostics = [&self.diagnostics[..], &content.diagnostics].concat();
        let (mut graph, mut translations) = (None, Vec::new());
        if settings.has_content && !content.is_refused {
            let Content { listing, notes, summary, .. } = content;
            let attachments = &Attachments::new(settings, boundary, listing);
            let summary = summary.as_deref();
            let inputs = Inputs { settings, listing, attachments, notes, summary, original: None };
            let original = Arc::new(Graph::build(&inputs, &mut diagnostics));
            translations = self.link_translations(&original, &inputs, &mut diagnostics);
            let mut graphs = vec![&*original];
            graphs.extend(translations.iter().map(|edition| &*edition.graph));
            for ((settings, content), graph) in self.languages().zip(&graphs) {
                let Some(mut notice) = graph.left_out(&content.listing, &graphs) else { continue };
                if settings.original.is_some() {
                    notice.message = format!("in `{}`, {}", settings.content, notice.message);
                }
                diagnostics.push(notice);
            }
            graph = Some(original);
        }
        Book {
            settings: Arc::clone(settings),
            boundary: Arc::clone(boundary),
            graph,
            translations,
            figures: Arc::new(figures),
            theme: self.theme.clone(),
            diagnostics: diagnostics.into(),
            reported: OnceLock::new(),
        }
    }

    fn link_translations(
        &self,
        original: &Arc<Graph>,
        inputs: &Inputs,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Vec<Edition> {
        if self.translations.is_empty() {
            return Vec::new();
        }
        let shared = Original::new(original, inputs);
        let mut editions = Vec::new();
        for translation in &self.translations {
            editions.push(translation.link(&shared, inputs.summary, &self.boundary, diagnostics));
        }
        let mut all = vec![(&*self.settings, &**original)];
        all.extend(editions.iter().map(|edition| (&*edition.settings, &*edition.graph)));
        graph::check_crossing_links(&all, diagnostics);
        editions
    }
}

impl Translation {
    /// `summary` is the original's.
    fn link(
        &self,
        original: &Original,
        summary: Option<&[Chapter]>,
        boundary: &Boundary,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Edition {
        let Self { settings, content, theme } = self;
        diagnostics.extend_from_slice(&content.diagnostics);
        let inputs = Inputs {
            settings,
            listing: &content.listing,
            attachments: &Attachments::new(settings, boundary, &content.listing),
            notes: &content.notes,
            summary: content.summary.as_deref().or(summary),
            original: Some(original),
        };
        let graph = Arc::new(Graph::build(&inputs, diagnostics));
        Edition { settings: Arc::clone(settings), graph, theme: theme.clone() }
    }
}

impl Content {
    fn read(
        settings: &Settings,
        boundary: &Boundary,
        progress: &dyn Progress,
        unchanged: &Unchanged,
    ) -> Self {
        let mut content = Self::default();
        if !settings.has_content {
            return content;
        }
        content.listing = source::discover(settings, boundary, &mut content.diagnostics);
        content.real_paths = real_paths(&content.listing, settings, boundary);
        progress.start("Reading", content.listing.notes.len());
        let parsed = content.parse_within_budget(settings, boundary, progress, unchanged);
        // Which notes the threads reached is a matter of chance, so the verdict is made in order.
        let mut budget = IncludeBudget::default();
        for (found, note) in content.listing.notes.iter().zip(parsed) {
            let note = note.unwrap_or_else(|| parse(found, settings, boundary));
            budget.add(&note);
            if budget.is_spent() {
                let diagnostics = vec![include_budget::refusal(&note)];
                return Self { diagnostics, is_refused: true, ..Self::default() };
            }
            if note.has_includes {
                content.including.insert(content.notes.len());
            }
            content.notes.push(note);
        }
        content.read_summary(settings, boundary);
        content
    }

    /// Parses on all cores. Once the notes include too much, the rest are left as `None`.
    fn parse_within_budget(
        &self,
        settings: &Settings,
        boundary: &Boundary,
        progress: &dyn Progress,
        unchanged: &Unchanged,
    ) -> Vec<Option<Arc<Note>>> {
        let (budget, is_spent) = (Mutex::new(IncludeBudget::default()), AtomicBool::new(false));
        let files = self.listing.notes.par_iter().zip(&self.real_paths).with_max_len(BATCH);
        files
            .map(|(found, real)| {
                progress.step();
                if is_spent.load(Ordering::Relaxed) {
                    return None;
                }
                let note =
                    unchanged.note(found, real).unwrap_or_else(|| parse(found, settings, boundary));
                if note.has_includes {
                    let mut budget = budget.lock().unwrap_or_else(PoisonError::into_inner);
                    budget.add(&note);
                    is_spent.fetch_or(budget.is_spent(), Ordering::Relaxed);
                }
                Some(note)
            })
            .collect()
    }

    /// The numbers of the notes whose file is `real`. Through links, there may be several.
    pub(super) fn notes_at(&self, real: &Path) -> impl Iterator<Item = usize> {
        let path_of = |note: &usize| self.real_paths[*note].as_os_str();
        let order = self.by_real_path.get_or_init(|| {
            let mut order: Vec<_> = (0..self.real_paths.len()).collect();
            order.sort_by_key(path_of);
            order
        });
        let first = order.partition_point(|note| path_of(note) < real.as_os_str());
        order[first..].iter().copied().take_while(move |note| path_of(note) == real.as_os_str())
    }

    fn read_summary(&mut self, settings: &Settings, boundary: &Boundary) {
        let Some(found) = &self.listing.summary else { return };
        // A summary that cannot be read lists nothing, so that it cannot expose what it omits.
        self.summary = Some(Vec::new());
        if let Some(file) = boundary.read_text(found, &mut self.diagnostics) {
            self.summary =
                Some(note::parse_summary(&file, settings.comments, &mut self.diagnostics));
            self.summary_fingerprint = Some(crate::fingerprint::of(&file.text));
        }
    }
}

fn real_paths(listing: &Listing, settings: &Settings, boundary: &Boundary) -> Vec<PathBuf> {
    let folder = settings.content_dir();
    let real_folder = boundary.resolve(&folder);
    let mut paths = Vec::with_capacity(listing.notes.len());
    for note in &listing.notes {
        paths.push(match note.disk.strip_prefix(&folder) {
            Ok(below) if !listing.has_links => real_folder.join(below),
            _ => boundary.resolve(&note.disk),
        });
    }
    paths
}

pub(super) fn parse(found: &Found, settings: &Settings, boundary: &Boundary) -> Arc<Note> {
    Arc::new(Note::read(found, settings, boundary))
}
