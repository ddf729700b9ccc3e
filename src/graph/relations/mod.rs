//! Typed relations. One that is declared on either note holds for both.

mod cycles;
mod declared;
mod inherited;

use super::names::Names;
use super::output_paths::OutputPaths;
use super::{Page, PageId, tags};
use crate::config::{RelationType, Settings};
use crate::diagnostic::{Diagnostic, Location};
use crate::paths;
use foldhash::HashMap;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub(crate) struct Relation {
    pub from: PageId,
    pub to: PageId,
    /// Its position in [`Settings::relations`].
    pub kind: usize,
    pub reason: String,
    /// The other note's own words, if both give a reason for a symmetric relation.
    pub reverse_reason: String,
    /// The path of the page that compares two alternatives.
    pub comparison: Option<String>,
    /// In a translation, its reasons are the original's.
    pub is_inherited: bool,
    location: Location,
}

/// A relation as one of its notes sees it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RelationEnd {
    pub relation: usize,
    pub other: PageId,
    pub kind: usize,
    pub is_inverse: bool,
}

#[derive(Debug)]
pub(crate) struct Relations {
    pub all: Vec<Relation>,
    /// For each page, grouped by type and direction.
    pub of_page: Vec<Vec<RelationEnd>>,
    /// In a translation, each page's relations to notes that are not translated.
    pub to_original: HashMap<PageId, Vec<OriginalEnd>>,
}

/// A relation between a translated note and one that exists only in the original.
#[derive(Debug)]
pub(crate) struct OriginalEnd {
    /// A page of the original's graph.
    pub other: PageId,
    pub kind: usize,
    pub is_inverse: bool,
    pub reason: String,
    /// The reason is the original's.
    pub is_inherited: bool,
}

impl Relation {
    /// The two notes as their comparison shows them, whichever declares the relation.
    pub(crate) fn sides(&self, pages: &[Arc<Page>]) -> [PageId; 2] {
        let mut sides = [self.from, self.to];
        sides.sort_by_key(|&page| (pages[page].name().to_lowercase(), page));
        sides
    }
}

impl Relations {
    pub(super) fn build(
        names: &Names,
        settings: &Settings,
        output_paths: &mut OutputPaths,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let (mut all, mut to_original) = declared::read(names, settings, diagnostics);
        if let Some(original) = names.original {
            inherited::add(original, names.pages, settings, &mut all, &mut to_original);
        }
        name_comparisons(&mut all, names.pages, output_paths);
        let mut of_page = vec![Vec::new(); names.pages.len()];
        for (relation, &Relation { from, to, kind, .. }) in all.iter().enumerate() {
            of_page[from].push(RelationEnd { relation, other: to, kind, is_inverse: false });
            of_page[to].push(RelationEnd {
                relation,
                other: from,
                kind,
                is_inverse: !settings.relations[kind].symmetric,
            });
        }
        for ends in &mut of_page {
            ends.sort_by_key(|end| (end.kind, end.is_inverse));
        }
        let relations = Self { all, of_page, to_original };
        cycles::report(&relations, names.pages, diagnostics);
        relations
    }

    pub(crate) fn reason(&self, end: RelationEnd) -> &str {
        let relation = &self.all[end.relation];
        if end.other == relation.from && !relation.reverse_reason.is_empty() {
            &relation.reverse_reason
        } else {
            &relation.reason
        }
    }
}

/// Equal for two declarations of one relation.
fn key(kind: usize, from: PageId, to: PageId, settings: &Settings) -> (usize, PageId, PageId) {
    if settings.relations[kind].symmetric {
        (kind, from.min(to), from.max(to))
    } else {
        (kind, from, to)
    }
}

/// `compare/a-vs-b.html`, whichever note declares it. Pairs of namesakes are told apart by a hash of their paths.
fn name_comparisons(all: &mut [Relation], pages: &[Arc<Page>], output_paths: &mut OutputPaths) {
    let stem = |relation: &Relation| {
        let mut names = [relation.from, relation.to]
            .map(|page| tags::file_name(&paths::fold_case(pages[page].name())));
        names.sort();
        names.join("-vs-")
    };
    let mut pairs: Vec<_> = all
        .iter_mut()
        .filter(|relation| relation.kind == RelationType::ALTERNATIVE_TO)
        .map(|relation| (stem(relation), relation))
        .collect();
    pairs.sort_by(|a, b| a.0.cmp(&b.0));
    for namesakes in pairs.chunk_by_mut(|a, b| a.0 == b.0) {
        let is_unique = namesakes.len() == 1;
        for (stem, relation) in namesakes {
            let ids = [relation.from.min(relation.to), relation.from.max(relation.to)]
                .map(|page| pages[page].id())
                .join("\n");
            let suffix = if is_unique {
                String::new()
            } else {
                format!("-{}", crate::fingerprint::short(ids.as_bytes()))
            };
            relation.comparison =
                Some(output_paths.generate(&format!("compare/{stem}{suffix}.html")));
        }
    }
}
