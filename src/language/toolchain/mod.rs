//! Starting compilers and programs, within limits. Only `test` comes here.

pub(crate) mod group;
pub(crate) mod process;
pub(crate) mod results;
mod scratch;
pub(crate) mod search;

use super::program::{Fault, Program, Start};
use super::trace::Instrumented;
use crate::diagnostic::Failure;
use process::Finished;
use results::{Compiled, Crash};
use scratch::Scratch;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::sync::OnceLock;
use std::time::Duration;

pub(crate) const COMPILER_MEMORY: u64 = 4 << 30;
pub(crate) const COMPILER_OUTPUT: usize = 32 << 20;

/// The installed tools of one language, for one run of `test`.
///
/// A [`Failure`] is a fault of the machine, a tool or a library, and never a verdict on the code.
pub(crate) trait Toolchain: Sync {
    /// As a page shows it, such as "javac 25".
    fn label(&self) -> &str;

    /// Whether the block asks not to be checked with these tools.
    fn skips(&self, _program: &Program) -> bool {
        false
    }

    /// A text that changes with the exact tools, and with the libraries that `program` needs.
    /// The first program that needs libraries has them resolved here.
    fn inputs(&self, program: &Program) -> Result<String, Failure>;

    /// Compiles `program` in `folder`, which is empty and lies directly in the scratch folder.
    fn compile(&self, program: &Program, folder: &Path) -> Result<Compiled, Failure>;

    /// Adds to a traced program, once it is compiled in `folder`, what its source could not hold.
    /// Returns why it cannot be traced, if it cannot.
    fn finish_instrumenting(
        &self,
        _instrumented: &Instrumented,
        _folder: &Path,
    ) -> Result<Option<Fault>, Failure> {
        Ok(None)
    }

    /// The command that starts what was compiled in `folder`, to work in `working_folder`.
    fn command(
        &self,
        program: &Program,
        start: &Start,
        folder: &Path,
        working_folder: &Path,
    ) -> Result<Command, Failure>;

    /// Hears that a command for what was compiled in `folder` has ended, in whatever way.
    fn after_run(&self, _program: &Program, _folder: &Path) {}

    /// Why a run that ended with `status` is a failure, if it is one.
    /// It may remove from the output what differs between runs.
    fn examine(
        &self,
        program: &Program,
        start: &Start,
        status: ExitStatus,
        run: &mut Finished,
    ) -> Result<Option<Crash>, Failure>;
}

/// Where toolchains work, and within what limits.
pub(crate) struct Workspace<'a> {
    /// The book's folder, as an absolute path.
    pub book: PathBuf,
    /// A folder that is kept between runs, if there is one.
    pub cache: Option<PathBuf>,
    pub limits: Limits,
    /// Further folders of compiled libraries.
    pub library_paths: &'a [PathBuf],
    /// Hears of slow work as it starts: a verb, and the rest of the line.
    pub announce: &'a (dyn Fn(&str, &str) + Sync),
    scratch: OnceLock<Result<Scratch, Failure>>,
}

impl<'a> Workspace<'a> {
    pub(crate) fn new(
        book: &Path,
        cache: Option<&Path>,
        limits: Limits,
        announce: &'a (dyn Fn(&str, &str) + Sync),
    ) -> Self {
        let (book, cache) =
            (super::settings::normalised(book), cache.map(super::settings::normalised));
        Self { book, cache, limits, library_paths: &[], announce, scratch: OnceLock::new() }
    }

    pub(crate) fn with_library_paths(self, library_paths: &'a [PathBuf]) -> Self {
        Self { library_paths, ..self }
    }

    /// A temporary folder that is made when first needed, and goes with the workspace.
    pub(crate) fn scratch(&self) -> Result<&Path, Failure> {
        self.scratch.get_or_init(Scratch::new).as_ref().map(Scratch::path).map_err(Failure::clone)
    }

    /// Makes the folder `name` directly in the scratch folder.
    pub(crate) fn new_folder(&self, name: &str) -> Result<PathBuf, Failure> {
        let folder = self.scratch()?.join(name);
        create_folder(&folder)?;
        Ok(folder)
    }

    /// A folder for what is worth keeping between runs; a temporary one if there is no cache.
    pub(crate) fn lasting_folder(&self, name: &str) -> Result<PathBuf, Failure> {
        // A link could lead our writes out of the book.
        let Some(folder) = self.cache.as_ref().map(|cache| cache.join(name)) else {
            return self.new_folder(name);
        };
        if folder.is_symlink() || create_folder(&folder).is_err() {
            return self.new_folder(name);
        }
        Ok(folder)
    }

    /// `path` as `book.toml` would have it, for a message.
    pub(crate) fn shown(&self, path: &Path) -> String {
        path.strip_prefix(&self.book).unwrap_or(path).display().to_string()
    }
}

/// What one run of a snippet may use.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub time: Duration,
    /// In bytes: the heap of a virtual machine, or all data of another program.
    pub memory: u64,
    /// In bytes, of standard output and standard error together.
    pub output: usize,
}

impl Limits {
    pub(crate) fn with_time(time: Duration) -> Self {
        Self { time, memory: 512 << 20, output: 1 << 20 }
    }

    pub(crate) fn compile_time(&self) -> Duration {
        self.time.max(Duration::from_secs(120))
    }
}

pub(crate) fn create_folder(path: &Path) -> Result<(), Failure> {
    std::fs::create_dir_all(path).map_err(|cause| Failure::io("create", path, &cause))
}

/// Writes a file, and the folders that it lies in.
pub(crate) fn write_file(path: &Path, content: impl AsRef<[u8]>) -> Result<(), Failure> {
    if let Some(folder) = path.parent() {
        create_folder(folder)?;
    }
    std::fs::write(path, content).map_err(|cause| Failure::io("write", path, &cause))
}

pub(crate) fn write_sources(program: &Program, folder: &Path) -> Result<(), Failure> {
    program.files.iter().try_for_each(|file| write_file(&folder.join(&file.name), &file.text))
}

/// One argument that ends in a path, such as `-Duser.home=/home/ada`.
pub(crate) fn with_path(start: &str, path: &Path) -> OsString {
    OsString::from_iter([start.as_ref(), path.as_os_str()])
}

/// A hash of a file's content, to tell whether a library has changed.
pub(crate) fn hash_file(path: &Path) -> Result<u128, Failure> {
    let bytes = std::fs::read(path).map_err(|cause| Failure::io("read", path, &cause))?;
    Ok(xxhash_rust::xxh3::xxh3_128(&bytes))
}

/// Fails if `words`, which a tool or a program printed, tell of a machine that ran out of something.
pub(crate) fn check_machine(words: &str, program: &Program) -> Result<(), Failure> {
    const SHORTAGES: [&str; 4] = [
        "No space left on device",
        "Disk quota exceeded",
        "Too many open files in system",
        "There is not enough space on the disk",
    ];
    for shortage in SHORTAGES {
        let Some(line) = words.lines().find(|line| line.contains(shortage)) else { continue };
        let is_deliberate = (program.files.iter())
            .any(|file| file.text.contains(shortage) || file.text.contains("/dev/full"));
        if !is_deliberate {
            let line: String = line.trim().chars().take(400).collect();
            return Err(Failure::new(format!("a block cannot be checked on this machine: {line}"))
                .hint("free some space, or point TMPDIR at another disk"));
        }
    }
    Ok(())
}
