//! Lets many JVMs share the work of loading the libraries' classes.
//!
//! Loading a library such as Jackson takes far longer than a snippet's own code. So the first runs
//! with each set of libraries list the classes that they load, and later ones map them from a
//! class-data-sharing archive, which `store` keeps. Each set has an archive of its own, because a
//! JVM loads all the linked classes of an archive as it starts. It is only an aid: whatever goes
//! wrong here means slower runs.

mod jars;
mod store;
#[cfg(test)]
mod tests;

use super::jdk::Jdk;
use super::server::joined;
use crate::fingerprint;
use crate::language::toolchain::process::{self, End};
use crate::language::toolchain::{COMPILER_OUTPUT, Workspace, hash_file, with_path};
use jars::Jars;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, MutexGuard, PoisonError};
use store::Store;

/// Making an archive costs about as much as it saves in this many runs.
const LISTED_RUNS: usize = 3;
/// Fewer classes than this load too quickly to be worth an archive.
const FEWEST_CLASSES: usize = 100;
/// Each takes about 20 MB.
const MOST_ARCHIVES: usize = 8;
/// From this JDK on, an archive can hold classes that are linked already, lambdas included.
const FIRST_JDK_THAT_LINKS: u16 = 25;

pub(super) struct ClassArchives {
    jars: Jars,
    links_classes: bool,
    /// The file in which a run lists its classes, in the folder of its program.
    list_name: String,
    /// Holds the archives that this run of `test` uses.
    scratch: PathBuf,
    store: Store,
    /// By the name of each set of libraries.
    stages: Mutex<BTreeMap<String, Stage>>,
}

/// How far one set of libraries has come towards its archive.
enum Stage {
    Listing(List),
    /// Its archive is being made, is not worth making, or could not be made.
    Without,
    Archived(Archive),
}

/// What the listed runs have loaded.
#[derive(Clone, Default, Deserialize, Serialize)]
struct List {
    runs: usize,
    lines: BTreeSet<String>,
}

#[derive(Clone)]
struct Archive {
    file: PathBuf,
    /// It was made from this many of the jars, and needs them first on the class path.
    jar_count: usize,
}

/// A program that is about to run.
pub(super) struct Launch<'a> {
    /// The packages outside the JDK that it names.
    pub libraries: &'a [String],
    pub folder: &'a Path,
    /// Its class folders, which come before the jars.
    pub own: &'a [PathBuf],
}

impl ClassArchives {
    /// `None` if `libraries` has a class folder, since only jars can be archived. `name` is that of
    /// the archives' folder in the cache.
    pub(super) fn new(
        name: &str,
        libraries: &[PathBuf],
        jdk: &Jdk,
        workspace: &Workspace,
    ) -> Option<Self> {
        if libraries.is_empty() || !libraries.iter().all(|library| library.is_file()) {
            return None;
        }
        let folder = workspace.lasting_folder(name).ok()?;
        Some(Self {
            jars: Jars::read(libraries),
            links_classes: jdk.version >= FIRST_JDK_THAT_LINKS,
            list_name: format!("{name}.list"),
            scratch: workspace.new_folder(&format!("{name}-in-use")).ok()?,
            store: Store::open(folder, key(libraries, jdk, workspace)?),
            stages: Mutex::default(),
        })
    }

    /// Makes `jvm` list its classes or use an archive, and returns its class path.
    /// `spare_jvm` has the same options as `jvm`, and makes the archive when that is due.
    pub(super) fn before_run(
        &self,
        launch: &Launch,
        jvm: &mut Command,
        spare_jvm: Command,
        workspace: &Workspace,
    ) -> Vec<PathBuf> {
        let usual = [launch.own, self.jars.paths.as_slice()].concat();
        let set = self.set_name(launch.libraries);
        let has_no_archive = matches!(self.stages().get(&set), Some(Stage::Without));
        // An archive's jars come first, where they must hide no file of the program's own. That
        // check walks all of a project's classes, so it is made only where it can matter.
        if has_no_archive || launch.own.iter().any(|folder| self.jars.hide_a_file_of(folder)) {
            return usual;
        }
        let mut stages = self.stages();
        let stage =
            stages.entry(set.clone()).or_insert_with(|| self.store.load(&set, &self.scratch));
        let archive = match stage {
            Stage::Listing(list) if list.runs < LISTED_RUNS => {
                jvm.arg(with_path(
                    "-XX:DumpLoadedClassList=",
                    &launch.folder.join(&self.list_name),
                ));
                None
            }
            Stage::Listing(list) => {
                let lines = std::mem::take(&mut list.lines);
                // Other runs go on without the archive meanwhile.
                *stage = Stage::Without;
                drop(stages);
                self.make_archive(&set, &lines, spare_jvm, workspace)
            }
            Stage::Without => None,
            Stage::Archived(archive) => Some(archive.clone()),
        };
        let Some(archive) = archive else { return usual };
        let Some((archived, others)) = self.jars.paths.split_at_checked(archive.jar_count) else {
            return usual;
        };
        jvm.arg(with_path("-XX:SharedArchiveFile=", &archive.file));
        [archived, launch.own, others].concat()
    }

    /// Takes the list that a run has left in `folder`, if there is one.
    pub(super) fn after_run(&self, libraries: &[String], folder: &Path) {
        let file = folder.join(&self.list_name);
        let Ok(text) = fs::read_to_string(&file) else { return };
        let _ = fs::remove_file(file);
        let set = self.set_name(libraries);
        if let Some(Stage::Listing(list)) = self.stages().get_mut(&set) {
            list.runs += 1;
            list.lines.extend(text.split_inclusive('\n').filter_map(portable_line));
            self.store.save_list(&set, list);
        }
    }

    /// Programs that name the same packages of the jars are one set, whatever else they name.
    fn set_name(&self, libraries: &[String]) -> String {
        let mut in_jars = libraries.to_vec();
        in_jars.retain(|package| self.jars.have_package(package));
        let names = if in_jars.is_empty() { libraries } else { &in_jars };
        fingerprint::short(names.join(" ").as_bytes())
    }

    fn make_archive(
        &self,
        set: &str,
        lines: &BTreeSet<String>,
        mut jvm: Command,
        workspace: &Workspace,
    ) -> Option<Archive> {
        let jar_of_each: Vec<_> =
            lines.iter().filter_map(|line| self.jars.index_of(line)).collect();
        if jar_of_each.len() < FEWEST_CLASSES || self.store.archive_count() >= MOST_ARCHIVES {
            return None;
        }
        // Each run opens the archive's jars, so those after the last one in use are left out.
        let jar_count = jar_of_each.into_iter().max()? + 1;
        let list = self.scratch.join(format!("{set}.list"));
        let file = self.scratch.join(format!("{set}.jsa"));
        // A line with `@` tells what to link in a class, so it must follow that class.
        let (links, classes): (Vec<&str>, Vec<&str>) =
            lines.iter().map(String::as_str).partition(|line| line.starts_with('@'));
        fs::write(&list, [classes, links].concat().join("\n") + "\n").ok()?;
        jvm.arg("-Xshare:dump").arg(with_path("-XX:SharedClassListFile=", &list));
        jvm.arg(with_path("-XX:SharedArchiveFile=", &file));
        if self.links_classes {
            jvm.arg("-XX:+AOTClassLinking");
        }
        jvm.arg("-cp").arg(joined(&self.jars.paths[..jar_count]).ok()?);
        let run = process::run(&mut jvm, workspace.limits.compile_time(), COMPILER_OUTPUT).ok()?;
        if !matches!(run.end, End::Exited(status) if status.success()) {
            return None;
        }
        let archive = Archive { file, jar_count };
        self.store.save_archive(set, &archive);
        self.stages().insert(set.to_owned(), Stage::Archived(archive.clone()));
        Some(archive)
    }

    fn stages(&self) -> MutexGuard<'_, BTreeMap<String, Stage>> {
        self.stages.lock().unwrap_or_else(PoisonError::into_inner)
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
    Some(fingerprint::short(inputs.as_bytes()))
}

/// A line of a list, without the numbers that hold in that list alone.
fn portable_line(line: &str) -> Option<String> {
    // A run that was stopped may have left half a line.
    let line = line.strip_suffix('\n')?;
    if line.starts_with('#') || line.contains(" source: ") {
        return None;
    }
    Some(line.split(" id: ").next()?.trim_end().to_owned())
}
