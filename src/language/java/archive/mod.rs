//! Lets many JVMs share the work of loading the libraries' classes.
//!
//! Loading a library such as Jackson takes far longer than a snippet's own code. So the first runs
//! with each set of libraries list the classes that they load, and later ones map them from a
//! class-data-sharing archive, which `store` keeps. It is only an aid: whatever goes wrong here
//! means slower runs.

mod store;

use super::jdk::Jdk;
use super::libraries::{files_in, jar_entries};
use super::server::joined;
use crate::language::program::digest;
use crate::language::toolchain::process::{self, End};
use crate::language::toolchain::{COMPILER_OUTPUT, Workspace, hash_file, with_path};
use foldhash::HashSet;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, MutexGuard, PoisonError};
use store::Store;

/// Making an archive costs about as much as it saves in this many runs.
const LISTED_RUNS: usize = 3;
/// Fewer classes than this load too quickly to be worth a new archive.
const FEWEST_NEW_CLASSES: usize = 100;
/// In the folder of a program.
const LIST: &str = "loaded-classes";

pub(super) struct ClassArchive {
    jars: Vec<PathBuf>,
    /// The files in all of the jars.
    entries: HashSet<String>,
    state: Mutex<State>,
}

struct State {
    lists: Lists,
    /// The largest archive so far.
    archive: Option<PathBuf>,
    /// Set while a new one is being made.
    is_dumping: bool,
    store: Store,
}

/// What the listed runs have loaded.
#[derive(Clone, Default, Deserialize, Serialize)]
struct Lists {
    /// By the libraries that their programs name.
    runs: BTreeMap<String, Runs>,
    lines: BTreeSet<String>,
    /// How many classes are from the jars, and were listed after the last archive was begun.
    new_classes: usize,
}

#[derive(Clone, Copy, Default, Deserialize, Serialize)]
struct Runs {
    count: usize,
    have_used_jars: bool,
}

impl ClassArchive {
    /// `None` if `libraries` has a class folder, since only jars can be archived.
    pub(super) fn new(libraries: &[PathBuf], jdk: &Jdk, workspace: &Workspace) -> Option<Self> {
        if libraries.is_empty() || !libraries.iter().all(|library| library.is_file()) {
            return None;
        }
        let entries = libraries.iter().flat_map(|jar| jar_entries(jar)).collect();
        let folder = workspace.lasting_folder("java-archive").ok()?;
        let mut store = Store::new(folder, key(libraries, jdk, workspace)?);
        let scratch = workspace.new_folder("java-archive-kept").ok()?;
        let (lists, archive) = store.load(&scratch).unwrap_or_default();
        let state = Mutex::new(State { lists, archive, is_dumping: false, store });
        Some(Self { jars: libraries.to_vec(), entries, state })
    }

    /// Makes `jvm` list its classes in `folder` if it is one of the first with `libraries`, and
    /// else brings the archive up to date. `spare_jvm` has the same options as `jvm`.
    pub(super) fn before_run(
        &self,
        libraries: &[String],
        folder: &Path,
        jvm: &mut Command,
        spare_jvm: Command,
        workspace: &Workspace,
    ) {
        if self.runs(libraries).count < LISTED_RUNS {
            jvm.arg(with_path("-XX:DumpLoadedClassList=", &folder.join(LIST)));
        } else {
            self.update(spare_jvm, workspace);
        }
    }

    /// Takes the list that a run has left in `folder`, if there is one.
    pub(super) fn after_run(&self, libraries: &[String], folder: &Path) {
        let Ok(list) = fs::read_to_string(folder.join(LIST)) else { return };
        let _ = fs::remove_file(folder.join(LIST));
        let State { lists, store, is_dumping, .. } = &mut *self.state();
        let runs = lists.runs.entry(libraries.join(" ")).or_default();
        runs.count += 1;
        for line in list.split_inclusive('\n').filter_map(portable_line) {
            let is_from_jar = self.entries.contains(&format!("{line}.class"));
            runs.have_used_jars |= is_from_jar;
            if lists.lines.insert(line.to_owned()) && is_from_jar {
                lists.new_classes += 1;
            }
        }
        // If this run were stopped, the next would take the unfinished archive for done.
        if !*is_dumping {
            store.save_lists(lists);
        }
    }

    /// Lets `jvm` use the archive if it can, and returns its class path: `own` and the jars.
    pub(super) fn class_path(
        &self,
        libraries: &[String],
        jvm: &mut Command,
        own: &[PathBuf],
    ) -> Vec<PathBuf> {
        // An archive needs its jars first on the class path, where they must hide no other class.
        // There they are all opened, which is a loss for a program that uses none.
        let runs = self.runs(libraries);
        let is_of_use = runs.count == 0 || runs.have_used_jars;
        let archive = self.state().archive.clone();
        match archive {
            Some(file) if is_of_use && !own.iter().any(|folder| self.hides_a_file_of(folder)) => {
                jvm.arg(with_path("-XX:SharedArchiveFile=", &file));
                [self.jars.as_slice(), own].concat()
            }
            _ => [own, self.jars.as_slice()].concat(),
        }
    }

    fn runs(&self, libraries: &[String]) -> Runs {
        self.state().lists.runs.get(&libraries.join(" ")).copied().unwrap_or_default()
    }

    /// Makes a new archive if that is worth it. Other runs go on with the old one meanwhile.
    fn update(&self, jvm: Command, workspace: &Workspace) {
        let mut state = self.state();
        if state.is_dumping || state.lists.new_classes < FEWEST_NEW_CLASSES {
            return;
        }
        state.is_dumping = true;
        state.lists.new_classes = 0;
        let lines = state.lists.lines.clone();
        drop(state);

        let dumped = self.dump(&lines, jvm, workspace);
        let State { lists, archive, is_dumping, store } = &mut *self.state();
        *is_dumping = false;
        if let Some(file) = dumped {
            store.save_archive(&file, lists);
            *archive = Some(file);
        }
    }

    fn dump(
        &self,
        lines: &BTreeSet<String>,
        mut jvm: Command,
        workspace: &Workspace,
    ) -> Option<PathBuf> {
        let folder = workspace.new_folder(&format!("java-archive-{}", lines.len())).ok()?;
        let (list, file) = (folder.join(LIST), folder.join("classes.jsa"));
        // A line with `@` tells what to link in a class, so it must follow that class.
        let (links, classes): (Vec<&str>, Vec<&str>) =
            lines.iter().map(String::as_str).partition(|line| line.starts_with('@'));
        fs::write(&list, [classes, links].concat().join("\n") + "\n").ok()?;
        jvm.arg("-Xshare:dump").arg(with_path("-XX:SharedClassListFile=", &list));
        jvm.arg(with_path("-XX:SharedArchiveFile=", &file));
        jvm.arg("-cp").arg(joined(&self.jars).ok()?);
        let run = process::run(&mut jvm, workspace.limits.compile_time(), COMPILER_OUTPUT).ok()?;
        match run.end {
            End::Exited(status) if status.success() => Some(file),
            _ => None,
        }
    }

    fn hides_a_file_of(&self, folder: &Path) -> bool {
        files_in(folder).any(|file| {
            file.strip_prefix(folder)
                .is_ok_and(|name| self.entries.contains(&crate::paths::slashed(name)))
        })
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// All that an archive depends on. A JVM also rejects one if a jar's time has changed.
fn key(jars: &[PathBuf], jdk: &Jdk, workspace: &Workspace) -> Option<String> {
    let version = env!("CARGO_PKG_VERSION");
    let mut inputs = format!("{version} {} {}", jdk.build, workspace.limits.memory);
    for file in jars.iter().chain([&jdk.java]) {
        let time = file.metadata().ok()?.modified().ok()?;
        inputs += &format!("\n{} {time:?} {}", file.display(), hash_file(file).ok()?);
    }
    Some(digest(&[inputs.as_bytes()]))
}

/// A line of a list, without the numbers that hold in that list alone.
fn portable_line(line: &str) -> Option<&str> {
    // A run that was stopped may have left half a line.
    let line = line.strip_suffix('\n')?;
    if line.starts_with('#') || line.contains(" source: ") {
        return None;
    }
    line.split(" id: ").next().map(str::trim_end)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::toolchain::{Limits, write_file};
    use std::time::Duration;

    /// A class that loads `count` others.
    fn library(name: &str, count: usize) -> String {
        let uses = "new Object() {};".repeat(count);
        format!("class {name} {{ public static void main(String[] args) {{ {uses} }} }}\n")
    }

    const SIZES: [(&str, usize); 3] =
        [("Small", 0), ("First", FEWEST_NEW_CLASSES), ("Second", FEWEST_NEW_CLASSES)];

    /// A book's folder, with the classes of `SIZES` in `out` and in `a.jar`.
    struct Book {
        folder: tempfile::TempDir,
        jdk: Jdk,
    }

    /// One run of `test`.
    struct Run<'a> {
        book: &'a Book,
        workspace: Workspace<'a>,
        archive: ClassArchive,
    }

    impl Book {
        fn new() -> Self {
            let folder = tempfile::tempdir().unwrap();
            let jdk = super::super::jdk::find(17, Path::new(".")).unwrap();
            let book = Self { folder, jdk };
            write_file(&book.path("All.java"), SIZES.map(|(name, n)| library(name, n)).concat())
                .unwrap();
            book.tool("javac", "-d out All.java");
            book.tool("jar", "-c -f a.jar -C out .");
            book
        }

        fn path(&self, name: &str) -> PathBuf {
            self.folder.path().join(name)
        }

        fn tool(&self, name: &str, arguments: &str) {
            let mut command = Command::new(self.jdk.home.join("bin").join(name));
            command.args(arguments.split(' ')).current_dir(&self.folder);
            assert!(command.status().unwrap().success());
        }

        fn run(&self) -> Run<'_> {
            let limits = Limits::with_time(Duration::from_secs(600));
            let workspace =
                Workspace::new(self.folder.path(), Some(&self.path("cache")), limits, &|_, _| {});
            let archive = ClassArchive::new(&[self.path("a.jar")], &self.jdk, &workspace).unwrap();
            Run { book: self, workspace, archive }
        }
    }

    impl Run<'_> {
        /// Where a JVM finds `class`, for a program whose classes are in the folder `own`.
        fn source_of(&self, class: &str, own: &str) -> String {
            let (java, folder) = (&self.book.jdk.java, self.book.folder.path());
            let (mut jvm, libraries) = (Command::new(java), [class.to_owned()]);
            self.archive.before_run(
                &libraries,
                folder,
                &mut jvm,
                Command::new(java),
                &self.workspace,
            );
            let path = self.archive.class_path(&libraries, &mut jvm, &[self.book.path(own)]);
            jvm.args(["-Xlog:class+load", "-cp"]).arg(joined(&path).unwrap()).arg(class);
            let log = String::from_utf8(jvm.output().unwrap().stdout).unwrap();
            self.archive.after_run(&libraries, folder);
            let (_, source) = log.split_once(&format!(" {class} source: ")).unwrap();
            source.lines().next().unwrap().to_owned()
        }

        fn is_archived(&self, class: &str) -> bool {
            self.source_of(class, "none") == "shared objects file"
        }
    }

    #[test]
    #[ignore = "needs a JDK"]
    fn each_large_library_is_archived_unless_a_jar_would_hide_a_class() {
        let book = Book::new();
        let run = book.run();
        for (class, count) in SIZES {
            for _ in 0..LISTED_RUNS {
                assert!(run.source_of(class, "none").ends_with("a.jar"));
            }
            assert_eq!(run.is_archived(class), count > 0, "{class}");
        }
        assert!(run.source_of("First", "out").ends_with("out/"));
    }

    #[test]
    #[ignore = "needs a JDK"]
    fn an_archive_is_kept_until_it_is_damaged_or_a_jar_changes() {
        let book = Book::new();
        let make_archive = || {
            for _ in 0..LISTED_RUNS {
                assert!(!book.run().is_archived("First"));
            }
            assert!(book.run().is_archived("First"));
            assert!(book.run().archive.state().archive.is_some());
        };
        make_archive();

        let kept = book.path("cache/java-archive/classes.jsa");
        let mut bytes = fs::read(&kept).unwrap();
        let middle = bytes.len() / 2;
        bytes[middle] ^= 1;
        fs::write(&kept, bytes).unwrap();
        make_archive();

        book.tool("jar", "-u -f a.jar All.java");
        assert!(book.run().archive.state().archive.is_none());
    }
}
