//! How notes connect: names, links, relations, tags and navigation. It knows no HTML.

mod addresses;
mod embeds;
mod files;
mod images;
mod lint;
mod mentions;
mod name_index;
mod names;
mod nav;
mod neighbours;
mod output_paths;
mod pages;
mod reading_paths;
mod redirects;
mod references;
mod related;
mod relations;
mod resolve;
mod style;
mod suggestions;
mod symbols;
mod tag_graph;
mod tags;
mod text_edit;
mod translation;
mod unsupported;

pub(crate) use mentions::Mention;
pub(crate) use names::Names;
pub(crate) use nav::{Nav, NavId, natural_key};
pub(crate) use neighbours::{Backlink, Neighbours};
pub(crate) use output_paths::Generated;
pub(crate) use pages::{Page, PageId};
pub(crate) use reading_paths::ReadingPaths;
pub(crate) use redirects::Redirect;
pub(crate) use references::{Form, Reference, Referent};
pub(crate) use relations::{OriginalEnd, RelationEnd, Relations};
pub(crate) use resolve::Destination;
pub(crate) use symbols::Symbols;
pub(crate) use tag_graph::TagEdge;
pub(crate) use tags::{TagId, Tags};
pub(crate) use translation::{Original, check_crossing_links};

use crate::config::Settings;
use crate::diagnostic::Diagnostic;
use crate::note::{Chapter, Note};
use crate::source::{Attachments, Found, Listing};
use addresses::Addresses;
use images::ImageSizes;
use output_paths::OutputPaths;
use redirects::Redirects;
use resolve::Resolver;
use std::collections::BTreeMap;
use std::sync::Arc;

/// Lists that are indexed by [`PageId`] have one entry for each page.
///
/// The parts are shared, so that [`Self::with_new_text`] need not copy them.
#[derive(Clone)]
pub(crate) struct Graph {
    pub pages: Vec<Arc<Page>>,
    pub nav: Arc<Nav>,
    pub tags: Arc<Tags>,
    pub relations: Arc<Relations>,
    pub reading_paths: Arc<ReadingPaths>,
    /// For each page, where each of its links leads.
    pub destinations: Arc<Vec<Vec<Destination>>>,
    /// For each page, its automatic links in order.
    pub mentions: Arc<Vec<Vec<Mention>>>,
    pub neighbours: Arc<Neighbours>,
    pub symbols: Arc<Symbols>,
    /// In order of path.
    pub redirects: Arc<Vec<Redirect>>,
    /// By a page's path, the fragments that have left it.
    pub moved_fragments: Arc<BTreeMap<String, Redirect>>,
    /// The note that `input-404` names, which is shown at `404.html` as well.
    pub stand_in_not_found: Arc<Option<PageId>>,
    pub generated: Arc<Generated>,
    /// Everything that is published as it is.
    pub files: Arc<Vec<Found>>,
    pub image_sizes: Arc<ImageSizes>,
    /// The paths of two of those files.
    pub logo: Option<String>,
    pub preview_image: Option<String>,
    /// Set in the graph of a translation.
    pub original: Option<Arc<Graph>>,
    is_introduction: Arc<Vec<bool>>,
    /// These two answer the links of translations.
    withheld: Arc<Vec<Arc<Page>>>,
    output_paths: Arc<OutputPaths>,
    pub has_symptoms: bool,
    pub has_dates: bool,
}

/// What the graph is built from.
pub(crate) struct Inputs<'a> {
    pub settings: &'a Settings,
    pub listing: &'a Listing,
    pub attachments: &'a Attachments<'a>,
    /// In order of path, drafts included.
    pub notes: &'a [Arc<Note>],
    pub summary: Option<&'a [Chapter]>,
    /// Set for a translation.
    pub original: Option<&'a Original<'a>>,
}

impl Graph {
    pub(crate) fn build(inputs: &Inputs, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let settings = inputs.settings;
        // What the author wrote claims its path first; generated pages make way.
        let mut output_paths = OutputPaths::new(settings);
        let selection = pages::select(inputs, &mut output_paths, diagnostics);
        let pages = &selection.published;
        let mut files = files::unconditional(inputs, &mut output_paths, diagnostics);
        let mut redirects = Redirects::collect(pages, settings, &mut output_paths, diagnostics);
        let generated = Generated::claim(pages, settings, &mut output_paths);

        let names = Names::new(pages, &selection.withheld, &inputs.listing.files)
            .with_original(inputs.original);
        let nav = Nav::build(inputs, &selection, &generated, &mut output_paths);
        let tags = Tags::build(pages, settings, &mut output_paths, diagnostics);
        let relations = Relations::build(&names, settings, &mut output_paths, diagnostics);
        let reading_paths = ReadingPaths::build(&names, diagnostics);

        let mut addresses = Addresses::new(inputs, &mut redirects, &mut output_paths);
        addresses.add_former(pages, &generated);
        addresses.add_declared(pages, nav.stand_in_home, diagnostics);
        redirects.localise(settings, &output_paths);
        let moved_fragments = redirects.within_pages;
        let redirects: Vec<_> = redirects.files.into_values().collect();

        let resolver = Resolver::new(inputs, &names, &output_paths, &redirects);
        let mut destinations = resolver.resolve_all(diagnostics);
        resolver.check_redirects(redirects.iter().chain(moved_fragments.values()), diagnostics);
        embeds::bound(pages, &mut destinations, diagnostics);
        let [logo, preview_image] = [&settings.logo, &settings.preview_image].map(|name| {
            files::add_book_image(
                name.as_ref()?,
                inputs,
                &mut files,
                &mut output_paths,
                diagnostics,
            )
        });
        files::add_attachments(&destinations, &mut files, &mut output_paths, diagnostics);

        let image_sizes = ImageSizes::read(inputs, pages, &destinations, &files);

        let mentions = mentions::find_all(pages, &destinations, settings);
        let neighbours = Neighbours::build(&destinations, &mentions, &relations);
        let symbols = Symbols::build(pages, diagnostics);
        lint::check(&names, &neighbours, &relations, &nav, inputs, diagnostics);
        if let Some(original) = inputs.original {
            translation::check_pages(pages, original, diagnostics);
        }
        unsupported::report(pages, diagnostics);
        unsupported::report_files(&inputs.listing.files, diagnostics);
        Self {
            has_symptoms: pages.iter().any(|page| !page.note.meta.symptoms.is_empty()),
            has_dates: pages
                .iter()
                .any(|page| page.note.meta.date.is_some() || page.note.meta.updated.is_some()),
            stand_in_not_found: Arc::new(pages::not_found(&selection, settings, diagnostics)),
            moved_fragments: Arc::new(moved_fragments),
            is_introduction: Arc::new(related::introductions(&tags, &nav)),
            pages: selection.published,
            withheld: Arc::new(selection.withheld),
            output_paths: Arc::new(output_paths),
            original: inputs.original.map(|original| Arc::clone(original.graph)),
            nav: Arc::new(nav),
            tags: Arc::new(tags),
            relations: Arc::new(relations),
            reading_paths: Arc::new(reading_paths),
            destinations: Arc::new(destinations),
            mentions: Arc::new(mentions),
            neighbours: Arc::new(neighbours),
            symbols: Arc::new(symbols),
            redirects: Arc::new(redirects),
            generated: Arc::new(generated),
            files: Arc::new(files),
            image_sizes: Arc::new(image_sizes),
            logo,
            preview_image,
        }
    }
}
