//! Writes what changed, and removes what we wrote earlier and no longer produce.
//!
//! Changed files are staged inside the output folder, and moved into place only when all are ready.

mod cache;
mod clean;
mod commit;
mod folders;
mod guard;
mod journal;
mod page_cache;
mod record;

pub(crate) use cache::{CacheFile, cache_folder};
pub(crate) use clean::clean;
pub use commit::FileCounts;
pub(crate) use guard::check_destination;

use crate::diagnostic::Failure;
use crate::files::{Boundary, Found};
use crate::paths;
use folders::Folders;
use guard::Lock;
use page_cache::PageCache;
use record::Record;
use std::fs::{self, File, Metadata};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use xxhash_rust::xxh3::xxh3_64;

const STAGE: &str = ".patternbook-stage";

/// An output folder during one build. Dropping it without [`Output::commit`] leaves the site as it was.
pub(crate) struct Output {
    root: PathBuf,
    stage: PathBuf,
    force: bool,
    record: Record,
    cache: PageCache,
    folders: Folders,
    produced: Mutex<Vec<Produced>>,
    /// Declared last, so that it is released last.
    _lock: Lock,
}

struct Produced {
    path: String,
    state: State,
    /// Unset for a copied file; see [`page_cache::origin`].
    origin: Option<u64>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// New or changed, and waiting to be moved into place.
    Staged,
    /// Made again, with the bytes that it already had.
    Unchanged,
    /// Known from the cache to be unchanged, and not made again.
    Kept,
}

impl Output {
    /// Waits for any other build into `root`, calling `on_wait` first.
    pub(crate) fn open(
        root: &Path,
        force: bool,
        cache: Option<CacheFile>,
        on_wait: impl Fn(),
    ) -> Result<Self, Failure> {
        let lock = Lock::acquire(root, on_wait)?;
        let stage = root.join(STAGE);
        remove(&stage)
            .and_then(|()| fs::create_dir(&stage))
            .map_err(|error| Failure::io("write in", root, &error))?;
        let (record, cache) = (Record::read(root), PageCache::read(cache));
        Ok(Self {
            root: root.to_owned(),
            stage,
            force,
            record,
            cache,
            folders: Folders::default(),
            produced: Mutex::default(),
            _lock: lock,
        })
    }

    /// Leaves the page at `path` in place, if an earlier build made it with this key and nothing
    /// has touched it since. Returns whether it did.
    pub(crate) fn keep_if_current(&self, path: &str, key: u64) -> bool {
        self.note_if_current(path, key, State::Kept)
    }

    /// Only a page has a `key`. Any other file is known by the hash of its bytes, so that the old
    /// one need not be read.
    pub(crate) fn put(&self, path: &str, bytes: &[u8], key: Option<u64>) -> Result<(), Failure> {
        let known_by = key.unwrap_or_else(|| xxh3_64(bytes));
        if key.is_none() && self.note_if_current(path, known_by, State::Unchanged) {
            return Ok(());
        }
        self.produce(path, bytes.len() as u64, || Ok(bytes), Some(known_by))
    }

    pub(crate) fn copy(
        &self,
        path: &str,
        file: &Found,
        boundary: &Boundary,
    ) -> Result<(), Failure> {
        let open = || boundary.open(file).map_err(|error| Failure::io("read", &file.disk, &error));
        self.produce(path, open()?.length, || Ok(BufReader::new(open()?.reader)), None)
    }

    fn produce<R: BufRead>(
        &self,
        path: &str,
        length: u64,
        content: impl Fn() -> Result<R, Failure>,
        key: Option<u64>,
    ) -> Result<(), Failure> {
        if let Some(found) = self.existing(path)? {
            let target = self.root.join(path);
            let (is_ours, is_ours_in_other_case) =
                (self.record.has(path), || self.record.has_in_other_case(path));
            if found.is_file()
                && found.len() == length
                && (is_ours || !is_ours_in_other_case())
                && same_bytes(content()?, &target).unwrap_or(false)
            {
                self.note(path, State::Unchanged, key.map(|key| page_cache::origin(key, &found)));
                return Ok(());
            }
            if found.is_dir() && !self.record.covers_folder(&self.root, path) {
                return Err(Failure::new(format!(
                    "`{}` is a folder, where the site needs a file",
                    target.display()
                ))
                .hint("move it away"));
            }
            if !(is_ours || self.force || found.is_dir() || is_ours_in_other_case()) {
                return Err(not_ours(&target));
            }
        }
        let mut content = content()?;
        let written = self.folders.create_staged(&self.stage, paths::folder(path)).and_then(|()| {
            let mut file = File::create(self.stage.join(path))?;
            while let chunk @ [_, ..] = content.fill_buf()? {
                let length = chunk.len();
                file.write_all(chunk)?;
                content.consume(length);
            }
            file.metadata()
        });
        let written =
            written.map_err(|error| Failure::io("write", &self.root.join(path), &error))?;
        self.note(path, State::Staged, key.map(|key| page_cache::origin(key, &written)));
        Ok(())
    }

    /// What is at `path` now. No link is followed on the way.
    fn existing(&self, path: &str) -> Result<Option<Metadata>, Failure> {
        let may_replace = |obstacle: &str| self.force || self.record.has(obstacle);
        match self.folders.first_missing(&self.root, paths::folder(path)) {
            Some(missing) if missing.is_blocked && !may_replace(missing.path) => {
                Err(not_ours(&self.root.join(missing.path)))
            }
            Some(_) => Ok(None),
            None => Ok(fs::symlink_metadata(self.root.join(path)).ok()),
        }
    }

    fn note_if_current(&self, path: &str, key: u64, state: State) -> bool {
        let Some(origin) = self.cache.origin(path) else { return false };
        let Ok(Some(found)) = self.existing(path) else { return false };
        let is_current = self.record.has(path) && origin == page_cache::origin(key, &found);
        if is_current {
            self.note(path, state, Some(origin));
        }
        is_current
    }

    fn note(&self, path: &str, state: State, origin: Option<u64>) {
        let produced = Produced { path: path.to_owned(), state, origin };
        lock(&self.produced).push(produced);
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        // The next build clears whatever cannot be cleared now.
        let _ = remove(&self.stage);
    }
}

fn not_ours(path: &Path) -> Failure {
    Failure::new(format!("`{}` is in the way, and patternbook did not write it", path.display()))
        .hint("move it away, or pass `--force` to replace it")
}

/// Removes a file, a link or a whole folder, if it is there.
fn remove(path: &Path) -> io::Result<()> {
    match fs::symlink_metadata(path) {
        Ok(found) if found.is_dir() => fs::remove_dir_all(path),
        Ok(_) => fs::remove_file(path),
        Err(_) => Ok(()),
    }
}

fn same_bytes(mut content: impl BufRead, file: &Path) -> io::Result<bool> {
    let (mut file, mut theirs) = (File::open(file)?, [0; 32 << 10]);
    while let ours @ [_, ..] = content.fill_buf()? {
        let length = ours.len().min(theirs.len());
        file.read_exact(&mut theirs[..length])?;
        if ours[..length] != theirs[..length] {
            return Ok(false);
        }
        content.consume(length);
    }
    Ok(true)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
