//! Keeps the archive, and the lists that it was made from, for the next run of `test`.
//!
//! A damaged archive could crash a JVM and so fail a snippet. It is therefore used only if its
//! hash is the recorded one, and from a copy, which no other run can replace meanwhile.

use super::Lists;
use serde::{Deserialize, Serialize};
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;
use xxhash_rust::xxh3::xxh3_64;

const ARCHIVE: &str = "classes.jsa";
const RECORD: &str = "lists.json";

pub(super) struct Store {
    folder: PathBuf,
    /// Changes with all that an archive depends on.
    key: String,
    /// That of the stored archive, if it is for this key.
    hash: Option<u64>,
}

#[derive(Deserialize, Serialize)]
struct Record {
    key: String,
    hash: Option<u64>,
    lists: Lists,
}

impl Store {
    pub(super) fn new(folder: PathBuf, key: String) -> Self {
        Self { folder, key, hash: None }
    }

    /// The stored lists, and a copy of their archive in `scratch` if they have one yet.
    pub(super) fn load(&mut self, scratch: &Path) -> Option<(Lists, Option<PathBuf>)> {
        let record: Record = serde_json::from_slice(&self.read(RECORD)?).ok()?;
        if record.key != self.key {
            return None;
        }
        let Some(hash) = record.hash else { return Some((record.lists, None)) };
        let bytes = self.read(ARCHIVE).filter(|bytes| xxh3_64(bytes) == hash)?;
        let copy = scratch.join(ARCHIVE);
        fs::write(&copy, bytes).ok()?;
        self.hash = Some(hash);
        Some((record.lists, Some(copy)))
    }

    pub(super) fn save_lists(&self, lists: &Lists) {
        let record = Record { key: self.key.clone(), hash: self.hash, lists: lists.clone() };
        if let Ok(bytes) = serde_json::to_vec(&record) {
            self.replace(RECORD, &bytes);
        }
    }

    pub(super) fn save_archive(&mut self, archive: &Path, lists: &Lists) {
        let Ok(bytes) = fs::read(archive) else { return };
        if self.replace(ARCHIVE, &bytes).is_some() {
            self.hash = Some(xxh3_64(&bytes));
            self.save_lists(lists);
        }
    }

    fn read(&self, name: &str) -> Option<Vec<u8>> {
        let path = self.folder.join(name);
        if path.is_file() { fs::read(path).ok() } else { None }
    }

    /// A rename shows no half-written file to another run, and follows no link.
    fn replace(&self, name: &str, bytes: &[u8]) -> Option<()> {
        let mut file = NamedTempFile::new_in(&self.folder).ok()?;
        file.write_all(bytes).ok()?;
        file.persist(self.folder.join(name)).ok().map(drop)
    }
}
