//! The memory of what each page, and each other generated file, was made from.

use super::CacheFile;
use super::cache::Stamp;
use crate::fingerprint;
use foldhash::HashMap;
use std::fs::Metadata;

/// A hash of what a page was made from, and of its file as we left it.
pub(super) fn origin(key: u64, file: &Metadata) -> u64 {
    fingerprint::of(&(key, Stamp::from(file)))
}

/// The origin of each page of the last build, by the hash of its path.
pub(super) struct PageCache {
    file: Option<CacheFile>,
    origins: HashMap<u64, u64>,
}

impl PageCache {
    pub(super) fn read(file: Option<CacheFile>) -> Self {
        let bytes = file.as_ref().map(CacheFile::read).unwrap_or_default();
        let (numbers, _) = bytes.as_chunks::<8>();
        let mut origins = HashMap::default();
        for [path, origin] in numbers.as_chunks::<2>().0 {
            origins.insert(u64::from_le_bytes(*path), u64::from_le_bytes(*origin));
        }
        Self { file, origins }
    }

    pub(super) fn origin(&self, path: &str) -> Option<u64> {
        self.origins.get(&fingerprint::of(&path)).copied()
    }

    pub(super) fn write<'a>(&self, pages: impl Iterator<Item = (&'a str, u64)>) {
        let Some(file) = &self.file else { return };
        let mut bytes = Vec::new();
        for (path, origin) in pages {
            bytes.extend(fingerprint::of(&path).to_le_bytes());
            bytes.extend(origin.to_le_bytes());
        }
        file.write(&bytes);
    }
}
