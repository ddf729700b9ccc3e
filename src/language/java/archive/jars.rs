//! Which of the book's jars holds a class or a package.

use crate::language::java::libraries::{files_in, jar_entries};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

pub(super) struct Jars {
    pub paths: Vec<PathBuf>,
    /// The files in all of them, each with the index of the first jar that has it.
    entries: BTreeMap<String, usize>,
}

impl Jars {
    pub(super) fn read(paths: &[PathBuf]) -> Self {
        let mut entries = BTreeMap::new();
        for (index, jar) in paths.iter().enumerate() {
            for entry in jar_entries(jar) {
                entries.entry(entry).or_insert(index);
            }
        }
        Self { paths: paths.to_vec(), entries }
    }

    /// `class` is written as `java/lang/String` is.
    pub(super) fn index_of(&self, class: &str) -> Option<usize> {
        self.entries.get(&format!("{class}.class")).copied()
    }

    /// Whether `package`, or one below it, has a file in a jar.
    pub(super) fn have_package(&self, package: &str) -> bool {
        let folder = package.replace('.', "/") + "/";
        let mut following = self.entries.range(folder.clone()..);
        following.next().is_some_and(|(entry, _)| entry.starts_with(&folder))
    }

    /// Whether a jar that stood before `folder` on a class path would hide one of its files.
    pub(super) fn hide_a_file_of(&self, folder: &Path) -> bool {
        files_in(folder).any(|file| {
            file.strip_prefix(folder)
                .is_ok_and(|name| self.entries.contains_key(&crate::paths::slashed(name)))
        })
    }
}
