//! Streams a rendered site to its folder, or to nowhere.

use super::{BATCH, Book, Progress};
use crate::diagnostic::{Diagnostic, Failure};
use crate::files::{Boundary, Found};
use crate::output::{CacheFile, Output};
use crate::render::{Renderer, Route, Sink};
use crate::search;
use rayon::prelude::*;
use std::borrow::Cow;
use std::path::Path;
use std::sync::OnceLock;

/// A small book has smaller batches, so that all threads end at about the same time.
const BATCHES_PER_THREAD: usize = 64;

/// Stages every file. Returns the faults of templates, after which nothing may be committed.
pub(super) fn publish(
    book: &Book,
    renderers: &[Renderer],
    output: &Output,
    cache_folder: Option<&Path>,
    progress: &dyn Progress,
) -> Result<Vec<Diagnostic>, Failure> {
    let plans: Vec<_> = renderers.par_iter().map(Renderer::plan).collect();
    let files: usize = book.graphs().map(|graph| graph.own_files().count()).sum();
    progress.start("Writing", plans.iter().map(Vec::len).sum::<usize>() + files);
    let mut faults = Vec::new();
    // One language at a time, so that memory holds one search index.
    for (renderer, plan) in renderers.iter().zip(plans) {
        let publisher = Publisher { renderer, output, progress, failure: OnceLock::new() };
        let (mut found, ()) = rayon::join(
            || publisher.write_all(&plan),
            || publisher.write_search_index(cache_folder),
        );
        faults.append(&mut found);
        let files: Vec<&Found> = renderer.graph().own_files().collect();
        files.par_iter().for_each(|file| publisher.copy(file, &book.boundary));
        if let Some(failure) = publisher.failure.into_inner() {
            return Err(failure);
        }
    }
    Ok(faults)
}

/// Writes from many threads. After the first failure, it writes nothing more.
struct Publisher<'a> {
    renderer: &'a Renderer,
    output: &'a Output,
    progress: &'a dyn Progress,
    failure: OnceLock<Failure>,
}

impl Publisher<'_> {
    fn write_all(&self, plan: &[(String, Route)]) -> Vec<Diagnostic> {
        batches(plan).flat_map_iter(|batch| self.write(batch)).collect()
    }

    fn write(&self, batch: &[(String, Route)]) -> Vec<Diagnostic> {
        batch.iter().for_each(|_| self.progress.step());
        if self.has_failed() { Vec::new() } else { self.renderer.render_batch(batch, self) }
    }

    /// `path` starts from the root of the renderer's language.
    fn output_path<'p>(&self, path: &'p str) -> Cow<'p, str> {
        match self.renderer.prefix() {
            "" => path.into(),
            prefix => format!("{prefix}{path}").into(),
        }
    }

    fn write_search_index(&self, cache_folder: Option<&Path>) {
        let name = match self.renderer.prefix().strip_suffix('/') {
            Some(language) => format!("search-{language}"),
            None => "search".to_owned(),
        };
        let cache = cache_folder.map(|folder| CacheFile::new(folder, &name));
        let store = cache.as_ref().map(|file| file as &dyn search::Store);
        self.renderer.search_index(store, &|path, bytes| self.put(path, bytes, None));
    }

    fn copy(&self, file: &Found, boundary: &Boundary) {
        self.progress.step();
        if !self.has_failed() {
            self.record(self.output.copy(&self.output_path(&file.path), file, boundary));
        }
    }

    fn has_failed(&self) -> bool {
        self.failure.get().is_some()
    }

    fn record(&self, result: Result<(), Failure>) {
        if let Err(failure) = result {
            self.failure.get_or_init(|| failure);
        }
    }
}

impl Sink for Publisher<'_> {
    fn keeps(&self, path: &str, key: u64) -> bool {
        self.output.keep_if_current(&self.output_path(path), key)
    }

    fn put(&self, path: &str, bytes: &[u8], key: Option<u64>) {
        if !self.has_failed() {
            self.record(self.output.put(&self.output_path(path), bytes, key));
        }
    }
}

/// Pages are quicker to render together. Any other file may be large, and is a batch of its own.
fn batches(plan: &[(String, Route)]) -> impl ParallelIterator<Item = &[(String, Route)]> {
    let share = plan.len() / (rayon::current_num_threads() * BATCHES_PER_THREAD);
    let size = share.clamp(1, BATCH);
    let mut batches = Vec::new();
    for run in plan.chunk_by(|(_, first), (_, second)| first.is_page() && second.is_page()) {
        batches.extend(run.chunks(size));
    }
    batches.into_par_iter().with_max_len(1)
}

impl search::Store for CacheFile {
    fn load(&self) -> Vec<u8> {
        self.read()
    }

    fn save(&self, bytes: &[u8]) {
        self.write(bytes);
    }
}

/// Renders every page only to find the faults of templates.
pub(super) fn dry_run(renderers: &[Renderer], progress: &dyn Progress) -> Vec<Diagnostic> {
    let mut plans: Vec<_> = renderers.iter().map(Renderer::plan).collect();
    for plan in &mut plans {
        plan.retain(|(_, route)| route.is_page());
    }
    progress.start("Checking", plans.iter().map(Vec::len).sum());
    let mut faults = Vec::new();
    for (renderer, plan) in renderers.iter().zip(&plans) {
        faults.par_extend(batches(plan).flat_map_iter(|batch| {
            batch.iter().for_each(|_| progress.step());
            renderer.render_batch(batch, &Nowhere)
        }));
    }
    faults
}

struct Nowhere;

impl Sink for Nowhere {
    fn keeps(&self, _: &str, _: u64) -> bool {
        false
    }

    fn put(&self, _: &str, _: &[u8], _: Option<u64>) {}
}
