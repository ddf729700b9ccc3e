//! One error-free reading of the book, whose files are made when they are asked for.

use super::Project;
use crate::diagnostic::Diagnostic;
use crate::files::Boundary;

use crate::render::{Checked, Renderer, Route};
use crate::{paths, search};
use foldhash::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

const SEARCH_FOLDER: &str = "patternbook/search/";

pub(crate) struct Preview {
    /// The original comes first.
    languages: Vec<LanguagePreview>,
}

/// Its paths start from the folder of its language.
struct LanguagePreview {
    renderer: Renderer,
    boundary: Arc<Boundary>,
    /// Passed on to the next preview, if only the text of a note changes.
    origins: Arc<OnceLock<HashMap<String, Origin>>>,
    search_index: OnceLock<search::Files>,
    /// Passed on from each preview to the next.
    live_index: Arc<Mutex<search::LiveIndex>>,
}

#[derive(Clone, Copy)]
enum Origin {
    Rendered(Route),
    /// One of the graph's files.
    Copied(usize),
}

pub(crate) enum File {
    /// Made by a template, which may have failed.
    Page(Result<Vec<u8>, Diagnostic>),
    Other(Vec<u8>),
    /// Published as it is. It may be too large to hold in memory.
    Copied(PathBuf),
}

impl Project {
    /// `None` if the book's errors leave nothing to render.
    pub(crate) fn preview(&self, earlier: Option<&Preview>) -> Option<Preview> {
        let earlier = earlier.map_or(&[][..], |preview| &preview.languages);
        let mut languages = Vec::new();
        for renderer in self.book.renderers(&Checked::new())? {
            let same = earlier.iter().find(|it| it.renderer.prefix() == renderer.prefix());
            let linked_alike =
                same.filter(|it| it.renderer.graph().is_linked_like(renderer.graph()));
            languages.push(LanguagePreview {
                renderer,
                boundary: Arc::clone(&self.book.boundary),
                origins: linked_alike.map(|it| Arc::clone(&it.origins)).unwrap_or_default(),
                search_index: OnceLock::new(),
                live_index: same.map(|it| Arc::clone(&it.live_index)).unwrap_or_default(),
            });
        }
        Some(Preview { languages })
    }
}

impl Preview {
    pub(crate) fn has(&self, path: &str) -> bool {
        let (language, path) = self.language_of(path);
        language.origins().contains_key(path)
    }

    /// What `build` would write at `path`. The path is only ever a key, and never reaches the disk.
    ///
    /// With `site_path`, the 404 page has links that work at any depth.
    pub(crate) fn file(&self, path: &str, site_path: Option<&str>) -> Option<File> {
        let (language, path) = self.language_of(path);
        let site_path = site_path.map(|root| format!("{root}{}", language.renderer.prefix()));
        language.file(path, site_path.as_deref())
    }

    /// The path of the 404 page in the language that `path` asks for.
    pub(crate) fn not_found_page(&self, path: &str) -> String {
        format!("{}404.html", self.language_of(path).0.renderer.prefix())
    }

    /// With the rest of the path.
    fn language_of<'p>(&self, path: &'p str) -> (&LanguagePreview, &'p str) {
        for translation in &self.languages[1..] {
            if let Some(rest) = path.strip_prefix(translation.renderer.prefix()) {
                return (translation, rest);
            }
        }
        (&self.languages[0], path)
    }
}

impl LanguagePreview {
    fn file(&self, path: &str, site_path: Option<&str>) -> Option<File> {
        if path.starts_with(SEARCH_FOLDER) {
            return self.search_index().get(path).map(|bytes| File::Other(bytes.to_vec()));
        }
        match *self.origins().get(path)? {
            Origin::Copied(at) => {
                self.boundary.readmit(&self.renderer.graph().files[at]).map(File::Copied)
            }
            Origin::Rendered(route) => Some(match self.renderer.render(path, route, site_path) {
                Ok(bytes) if !route.is_page() => File::Other(bytes),
                page => File::Page(page),
            }),
        }
    }

    fn origins(&self) -> &HashMap<String, Origin> {
        self.origins.get_or_init(|| {
            let plan = self.renderer.plan().into_iter();
            let files = self.renderer.graph().files.iter().enumerate();
            let files = files.filter(|(_, file)| !file.path.starts_with(paths::PARENT));
            plan.map(|(path, route)| (path, Origin::Rendered(route)))
                .chain(files.map(|(at, file)| (file.path.clone(), Origin::Copied(at))))
                .collect()
        })
    }

    fn search_index(&self) -> &search::Files {
        self.search_index.get_or_init(|| {
            let mut index = self.live_index.lock().unwrap_or_else(PoisonError::into_inner);
            self.renderer.live_search_index(&mut index)
        })
    }
}
