//! Keeps the archives, and the lists for those still to make, for the next run of `test`.
//!
//! A damaged archive could crash a JVM and so fail a snippet. It is therefore used only if its
//! hash is the recorded one, and from a copy, which no other run can replace meanwhile.

use super::{Archive, List, Stage};
use serde::{Deserialize, Serialize};
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;
use xxhash_rust::xxh3::xxh3_64;

const ARCHIVE: &str = "jsa";
const RECORD: &str = "json";

pub(super) struct Store {
    folder: PathBuf,
    /// Changes with all that an archive depends on, and starts the name of each file.
    key: String,
}

/// What is known of one set of libraries.
#[derive(Deserialize, Serialize)]
enum Record {
    Listing(List),
    Archived { hash: u64, jar_count: usize },
}

impl Store {
    /// Removes what was stored under other keys.
    pub(super) fn open(folder: PathBuf, key: String) -> Self {
        let store = Self { folder, key };
        for name in store.names_with(ARCHIVE).into_iter().chain(store.names_with(RECORD)) {
            if !name.starts_with(&store.key) {
                let _ = fs::remove_file(store.folder.join(name));
            }
        }
        store
    }

    pub(super) fn archive_count(&self) -> usize {
        self.names_with(ARCHIVE).len()
    }

    /// Where the last run left `set`. Its archive is copied to `scratch`.
    pub(super) fn load(&self, set: &str, scratch: &Path) -> Stage {
        if let Some(stage) = self.load_if_whole(set, scratch) {
            return stage;
        }
        let _ = fs::remove_file(self.path(set, ARCHIVE));
        Stage::Listing(List::default())
    }

    fn load_if_whole(&self, set: &str, scratch: &Path) -> Option<Stage> {
        match serde_json::from_slice(&self.read(set, RECORD)?).ok()? {
            Record::Listing(list) => Some(Stage::Listing(list)),
            Record::Archived { hash, jar_count } => {
                let bytes = self.read(set, ARCHIVE).filter(|bytes| xxh3_64(bytes) == hash)?;
                let file = scratch.join(format!("{set}.{ARCHIVE}"));
                fs::write(&file, bytes).ok()?;
                Some(Stage::Archived(Archive { file, jar_count }))
            }
        }
    }

    pub(super) fn save_list(&self, set: &str, list: &List) {
        self.save_record(set, &Record::Listing(list.clone()));
    }

    pub(super) fn save_archive(&self, set: &str, archive: &Archive) {
        let Ok(bytes) = fs::read(&archive.file) else { return };
        if self.replace(set, ARCHIVE, &bytes).is_some() {
            let (hash, jar_count) = (xxh3_64(&bytes), archive.jar_count);
            self.save_record(set, &Record::Archived { hash, jar_count });
        }
    }

    fn save_record(&self, set: &str, record: &Record) {
        if let Ok(bytes) = serde_json::to_vec(record) {
            self.replace(set, RECORD, &bytes);
        }
    }

    fn names_with(&self, extension: &str) -> Vec<String> {
        let mut names = Vec::new();
        for entry in fs::read_dir(&self.folder).into_iter().flatten().flatten() {
            if entry.path().extension().is_some_and(|found| found == extension) {
                names.push(entry.file_name().to_string_lossy().into_owned());
            }
        }
        names
    }

    fn path(&self, set: &str, extension: &str) -> PathBuf {
        self.folder.join(format!("{}-{set}.{extension}", self.key))
    }

    fn read(&self, set: &str, extension: &str) -> Option<Vec<u8>> {
        let path = self.path(set, extension);
        if path.is_file() { fs::read(path).ok() } else { None }
    }

    /// A rename shows no half-written file to another run, and follows no link.
    fn replace(&self, set: &str, extension: &str, bytes: &[u8]) -> Option<()> {
        let mut file = NamedTempFile::new_in(&self.folder).ok()?;
        file.write_all(bytes).ok()?;
        file.persist(self.path(set, extension)).ok().map(drop)
    }
}
