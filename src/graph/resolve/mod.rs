//! The one resolver: every kind of link becomes a [`Destination`].

mod faults;
mod fragments;
mod heading_names;
mod original;

use super::names::{MOST_SUGGESTIONS, Miss, Names};
use super::output_paths::OutputPaths;
use super::{Inputs, Page, PageId, Redirect};
use crate::diagnostic::{Code, Diagnostic, Quota};
use crate::note::{Link, Role, Target};
use crate::paths;
use crate::source::{Found, Rejection};
use faults::Fault;
use foldhash::HashMap;
use fragments::Fragments;
use original::Fallback;
use rayon::prelude::*;
use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

#[derive(Debug)]
pub(crate) enum Destination {
    /// Outside the site; the URL stays as it was written.
    External,
    /// `fragment` is an id of that page.
    Page {
        page: PageId,
        fragment: Option<Box<str>>,
        /// The number of the heading that has that id, if one does.
        heading: Option<usize>,
    },
    /// These nodes of that page are shown in place.
    Embedded {
        page: PageId,
        fragment: Option<Box<str>>,
        nodes: Range<usize>,
    },
    /// From a translation, a page of the original's graph. `url` starts from the translation's root.
    Original {
        page: PageId,
        url: Box<str>,
        fragment: Option<Box<str>>,
    },
    /// An attachment; `suffix` is the link's query and fragment.
    File {
        file: Box<Found>,
        suffix: Box<str>,
    },
    /// A generated page, a redirect or a static file, as a URL from the site's root.
    Other(String),
    Broken,
}

impl Destination {
    pub(crate) fn page(&self) -> Option<PageId> {
        match self {
            Self::Page { page, .. } | Self::Embedded { page, .. } => Some(*page),
            _ => None,
        }
    }
}

pub(super) struct Resolver<'a, 'r> {
    inputs: &'a Inputs<'a>,
    names: &'a Names<'a>,
    output_paths: &'r OutputPaths,
    redirects: &'a [Redirect],
    /// The keys are copies, which lie close together in memory and so are quick to compare.
    by_source: HashMap<String, PageId>,
    by_output: OnceLock<HashMap<&'a str, PageId>>,
    fragments: Fragments<'a>,
    /// Set for a translation.
    fallback: Option<Box<Fallback<'a, 'a>>>,
}

impl<'a, 'r> Resolver<'a, 'r> {
    pub(super) fn new(
        inputs: &'a Inputs<'a>,
        names: &'a Names<'a>,
        output_paths: &'r OutputPaths,
        redirects: &'a [Redirect],
    ) -> Self {
        let by_source =
            names.pages.iter().enumerate().map(|(id, page)| (page.note.path.clone(), id)).collect();
        Self {
            inputs,
            names,
            output_paths,
            redirects,
            by_source,
            by_output: OnceLock::new(),
            fragments: Fragments::new(names.pages),
            fallback: Fallback::new(names).map(Box::new),
        }
    }

    pub(super) fn resolve_all(&self, diagnostics: &mut Vec<Diagnostic>) -> Vec<Vec<Destination>> {
        let resolve_page = |(id, page): (PageId, &'a Arc<Page>)| {
            let mut faults = Vec::new();
            let resolve = |link: &'a Link| {
                self.resolve(id, link).unwrap_or_else(|fault| {
                    let fallback = fault.fallback(id);
                    faults.push((id, link, fault));
                    fallback
                })
            };
            (page.note.body.links.iter().map(resolve).collect(), faults)
        };
        let (destinations, faults): (Vec<_>, Vec<_>) =
            self.names.pages.par_iter().enumerate().map(resolve_page).unzip();
        let faults: Vec<_> = faults.into_iter().flatten().enumerate().collect();
        let of_pages = faults.par_chunk_by(|(_, (a, ..)), (_, (b, ..))| a == b);
        diagnostics.par_extend(of_pages.flat_map_iter(|faults| {
            let mut quota = Quota::default();
            faults.iter().filter_map(move |(number, (from, link, fault))| {
                quota.admit(fault.diagnose(
                    self.names,
                    self.inputs.settings,
                    *from,
                    link,
                    *number < MOST_SUGGESTIONS,
                ))
            })
        }));
        destinations
    }

    pub(super) fn check_redirects<'b>(
        &self,
        redirects: impl Iterator<Item = &'b Redirect>,
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        for redirect in redirects {
            for target in redirect.target.iter().chain(redirect.fragments.values()) {
                let path = paths::decode(target.split(['#', '?']).next().unwrap_or(""));
                let is_own_fragment = target.contains('#') && self.by_output(&path).is_some();
                let exists = self.page_at(&path).is_some() || self.other_at(&path).is_some();
                if Redirect::is_external(target)
                    || is_own_fragment
                    || exists && path != redirect.output
                {
                    continue;
                }
                let message =
                    format!("this redirect leads to `{path}`, which is no other page of the site");
                let fault =
                    Diagnostic::new(Code::BadRedirect, message).at(redirect.location.clone());
                diagnostics.push(
                    fault.hint("give the target from the old page's folder, ending in `.html`"),
                );
            }
        }
    }

    fn resolve(&self, from: PageId, link: &Link) -> Result<Destination, Fault<'a>> {
        match &link.target {
            Target::Url(url) => self.resolve_url(from, url, &link.role),
            Target::Name { name, fragment } => {
                match self.resolve_name(from, name, fragment.as_deref(), &link.role) {
                    // No page shows the file, so it is not published.
                    Ok(Destination::File { .. }) if link.role == Role::Property => {
                        Ok(Destination::Broken)
                    }
                    resolved => resolved,
                }
            }
        }
    }

    fn folder_of(&self, page: PageId) -> &str {
        paths::folder(&self.names.pages[page].note.path)
    }

    /// `../content/a.md` leaves the notes' folder and comes back.
    fn within_content(&self, path: String) -> String {
        let content = &self.inputs.settings.content;
        let from_book = path.starts_with("../").then(|| paths::join(content, &path));
        let inside = from_book.as_deref().and_then(|path| path.strip_prefix(content.as_str()));
        inside.map_or(path, str::to_owned)
    }

    fn resolve_url(&self, from: PageId, url: &str, role: &Role) -> Result<Destination, Fault<'a>> {
        let settings = self.inputs.settings;
        let original = settings.original.as_ref();
        let bases = settings.base_url.iter().chain(original.and_then(|it| it.base_url.as_ref()));
        let under_base = bases.filter_map(|base| base.strip(url)).next();
        if under_base.is_none() && (url.starts_with("//") || paths::scheme(url).is_some()) {
            let is_refused = !settings.allow_html
                && paths::is_unsafe(url, matches!(role, Role::Media { .. } | Role::Source));
            return if is_refused { Err(Fault::Unsafe) } else { Ok(Destination::External) };
        }
        let url = under_base.unwrap_or(url);
        let (written, suffix) = url.split_at(url.find(['#', '?']).unwrap_or(url.len()));
        let fragment = fragment_of(suffix);
        if written.is_empty() && under_base.is_none() {
            return self.lead_to(from, fragment.as_deref(), &Role::Link);
        }
        let find = |path: String| self.resolve_path(path, suffix, role);
        let decoded = paths::decode(written);
        let decoded =
            if decoded.contains('\\') { decoded.replace('\\', "/").into() } else { decoded };
        let found = find(paths::join(
            if under_base.is_some() { "" } else { self.folder_of(from) },
            &decoded,
        ));
        if !matches!(found, Err(Fault::Missing(..))) || under_base.is_some() {
            return found;
        }
        // Two habits of other tools: `/kb/page` with the site's own path, and Obsidian's bare file names.
        let sites = settings.site_path.iter().chain(original.and_then(|it| it.site_path.as_ref()));
        match sites.filter_map(|site| written.strip_prefix(site)).next() {
            Some(rest) => find(paths::join("", &paths::decode(rest))).or(found),
            None if settings.is_obsidian_vault => {
                self.resolve_name(from, &decoded, fragment.as_deref(), role).or(found)
            }
            None => found,
        }
    }

    /// `path` starts from the notes' folder, and `suffix` is the link's query and fragment.
    fn resolve_path(
        &self,
        path: String,
        suffix: &str,
        role: &Role,
    ) -> Result<Destination, Fault<'a>> {
        let path = self.within_content(path);
        if let Some(page) = self.page_at(&path) {
            let fragment = fragment_of(suffix);
            return self.lead_to(page, fragment.as_deref(), role);
        }
        if self.fallback.is_none() {
            return self.file_at(path, suffix);
        }
        if let Some(Ok(found)) = self.explicit_original(&path, suffix, role) {
            return Ok(found);
        }
        match self.file_at(path.clone(), suffix) {
            Err(fault @ (Fault::Missing(..) | Fault::Name(_))) => {
                self.inherited_at(&path, suffix, role).unwrap_or(Err(fault))
            }
            found => found,
        }
    }

    fn resolve_name(
        &self,
        from: PageId,
        name: &str,
        fragment: Option<&str>,
        role: &Role,
    ) -> Result<Destination, Fault<'a>> {
        let folder = self.folder_of(from);
        let page = match role {
            Role::Media { .. } | Role::Source => Err(Miss::Unknown),
            _ if name.is_empty() => Ok(from),
            _ => self.names.page(name, folder),
        };
        match page {
            Ok(page) => {
                let id = fragment.and_then(|words| self.fragments.id_by_words(page, words));
                self.lead_to(page, id.or(fragment), role)
            }
            Err(Miss::Untranslated(page)) => self.lead_to_original(page, fragment),
            Err(Miss::Unknown) => {
                let suffix = fragment.map(|fragment| format!("#{fragment}")).unwrap_or_default();
                match self.names.file(name, folder) {
                    Ok(path) => self.file_at(path.to_owned(), &suffix),
                    Err(Miss::Unknown)
                        if let Some(found) = self.inherited_file(name, folder, &suffix) =>
                    {
                        found
                    }
                    // `[[C# basics]]` has no fragment after all.
                    Err(Miss::Unknown) if fragment.is_some() => ["#", "# "]
                        .iter()
                        .find_map(|mark| {
                            self.resolve_name(
                                from,
                                &format!("{name}{mark}{}", &suffix[1..]),
                                None,
                                role,
                            )
                            .ok()
                        })
                        .ok_or(Fault::Name(Miss::Unknown)),
                    Err(miss) => Err(Fault::Name(miss)),
                }
            }
            Err(miss) => Err(Fault::Name(miss)),
        }
    }

    /// By its source, its output, its folder, or its path without an extension.
    fn page_at(&self, path: &str) -> Option<PageId> {
        if let Some(page) = self.by_source.get(path) {
            return Some(*page);
        }
        let output = |path: &str| self.by_output(path);
        let index_by_other_name = || {
            ["README.html", "README.md", "index.md"]
                .contains(&paths::file_name(path))
                .then(|| output(&format!("{}index.html", paths::folder(path))))?
        };
        output(path)
            .or_else(|| output(&index_of(path)))
            .or_else(|| output(&format!("{path}.html")))
            .or_else(index_by_other_name)
            .or_else(|| self.by_address(path))
            .or_else(|| self.by_address(&index_of(path)))
    }

    fn by_output(&self, path: &str) -> Option<PageId> {
        let pages = self.names.pages.iter().enumerate();
        let by_output = self
            .by_output
            .get_or_init(|| pages.map(|(id, page)| (page.output.as_str(), id)).collect());
        by_output.get(path).copied()
    }

    fn by_address(&self, path: &str) -> Option<PageId> {
        let at = self.redirects.binary_search_by(|redirect| redirect.output.as_str().cmp(path));
        self.redirects[at.ok()?].page
    }

    fn other_at(&self, path: &str) -> Option<String> {
        let statics = &self.inputs.listing.statics;
        let exists = |path: &String| {
            self.output_paths.is_generated(path)
                || statics.binary_search_by(|file| file.path.cmp(path)).is_ok()
                || self.redirects.binary_search_by(|redirect| redirect.output.cmp(path)).is_ok()
        };
        let in_static = paths::join(&self.inputs.settings.content, path)
            .strip_prefix("static/")
            .map(str::to_owned);
        let found = [path.to_owned(), index_of(path)].into_iter().chain(in_static).find(exists);
        found.or_else(|| self.in_translation(path))
    }

    fn file_at(&self, path: String, suffix: &str) -> Result<Destination, Fault<'a>> {
        let other = self.other_at(&path);
        let attachment = self.inputs.attachments.find(&path);
        let attach = |file| Destination::File { file: Box::new(file), suffix: suffix.into() };
        match (other, attachment) {
            (Some(_), Ok(file)) if self.output_paths.is_generated(&path) => {
                Ok(attach(Found { path: format!("{}files/{path}", paths::RESERVED), ..file }))
            }
            (None, Ok(file)) => Ok(attach(file)),
            // The same path in the content and in `static/`: claiming it reports the clash.
            (Some(_), Ok(file)) if file.path == path => Ok(attach(file)),
            (Some(other), _) => {
                Ok(Destination::Other(format!("{}{suffix}", paths::encode(&other))))
            }
            (None, Err(Rejection::Active(reason))) => Err(Fault::Active(path, reason)),
            (None, Err(Rejection::Refused(refusal))) => Err(match self.names.withheld_at(&path) {
                Some(page) => Fault::Name(Miss::Withheld(page)),
                None => Fault::Missing(path, refusal),
            }),
        }
    }
}

fn index_of(folder: &str) -> String {
    if folder.is_empty() { "index.html".to_owned() } else { format!("{folder}/index.html") }
}

/// The decoded fragment in a link's `?query#fragment`.
fn fragment_of(suffix: &str) -> Option<Cow<'_, str>> {
    let (_, fragment) = suffix.split_once('#')?;
    Some(paths::decode(fragment))
}
