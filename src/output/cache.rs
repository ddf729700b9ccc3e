//! `.patternbook/`, and files in it that are either sound or empty.

use crate::fingerprint;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use xxhash_rust::xxh3::xxh3_64;

/// The book's cache folder; `None` if the book is read-only, or the name is taken by a link.
pub(crate) fn cache_folder(book: &Path) -> Option<PathBuf> {
    let folder = book.join(".patternbook");
    let _ = fs::create_dir(&folder);
    fs::symlink_metadata(&folder).ok().filter(fs::Metadata::is_dir)?;
    let _ =
        fs::File::create_new(folder.join(".gitignore")).and_then(|mut file| file.write_all(b"*\n"));
    Some(folder)
}

/// A file in that folder: its content, then a checksum.
pub(crate) struct CacheFile(PathBuf);

impl CacheFile {
    pub(crate) fn new(folder: &Path, name: &str) -> Self {
        Self(folder.join(name))
    }

    /// One that is damaged, or that another binary wrote, is empty.
    pub(crate) fn read(&self) -> Vec<u8> {
        let is_plain = fs::symlink_metadata(&self.0).is_ok_and(|found| found.is_file());
        let mut bytes = is_plain.then(|| fs::read(&self.0).ok()).flatten().unwrap_or_default();
        let sound = bytes
            .split_last_chunk()
            .filter(|(content, sum)| checksum(content) == Some(u64::from_le_bytes(**sum)));
        bytes.truncate(sound.map_or(0, |(content, _)| content.len()));
        bytes
    }

    /// Failing to write it costs only time.
    pub(crate) fn write(&self, content: &[u8]) {
        let Some(sum) = checksum(content) else { return };
        // Made afresh, so that a link of this name is never followed. The checksum exposes a torn write.
        let _ = fs::remove_file(&self.0);
        let _ = fs::File::create_new(&self.0).and_then(|mut file| {
            file.write_all(content)?;
            file.write_all(&sum.to_le_bytes())
        });
    }
}

/// Includes the identity of this binary, since another may render the same inputs differently.
fn checksum(content: &[u8]) -> Option<u64> {
    let binary = std::env::current_exe().and_then(fs::metadata).ok()?;
    Some(fingerprint::of(&(env!("CARGO_PKG_VERSION"), Stamp::from(&binary), xxh3_64(content))))
}

/// Changes when a file is written or replaced, but not when it is renamed.
#[derive(Hash)]
pub(super) struct Stamp {
    length: u64,
    modified: Option<SystemTime>,
    inode: u64,
}

impl From<&fs::Metadata> for Stamp {
    fn from(metadata: &fs::Metadata) -> Self {
        #[cfg(unix)]
        let inode = std::os::unix::fs::MetadataExt::ino(metadata);
        #[cfg(not(unix))]
        let inode = 0;
        Self { length: metadata.len(), modified: metadata.modified().ok(), inode }
    }
}
