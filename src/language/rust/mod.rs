//! Rust.
//!
//! From a block to a program: `outline` tells what each piece of it is, `mentions` finds the crates,
//! files and tests that it names, and `program` lays out the text.
//! From a program to a verdict: `rustc` finds the compiler, `cargo` builds the libraries, `compiler`
//! runs them, and `messages` reads what they print.

mod cargo;
mod compiler;
mod declarations;
mod library_paths;
mod mentions;
mod messages;
mod outline;
mod program;
mod rustc;
mod trace;

use super::declarations::{DiagramError, Type};
use super::program::{Chain, Fault, Program, StartKind};
use super::settings::{normalised, report_unknown_key};
use super::toolchain::{Toolchain, Workspace};
use super::trace::{Instrumented, LibraryNames};
use super::{BookFacts, Fence, Language};
use crate::diagnostic::Failure;
use crate::fields::{Entry, Reader};
use std::path::{Path, PathBuf};
use std::sync::Arc;

const EDITIONS: [u16; 4] = [2015, 2018, 2021, 2024];
/// A fence that has one of these and no language is Rust, as it is for rustdoc.
const RUSTDOC_FLAGS: [&str; 6] =
    ["ignore", "no_run", "should_panic", "compile_fail", "test_harness", "standalone_crate"];
/// Starts rustdoc's `ignore-x86_64`, once its `-` has become `_`.
const IGNORE_TARGET: &str = "ignore_";
/// Where Cargo looks for a package's sources.
const SOURCE_FOLDERS: [&str; 4] = ["src", "tests", "examples", "benches"];

/// The book's `[rust]` table. Its paths are absolute.
#[derive(Debug)]
struct Rust {
    edition: u16,
    manifest: Option<PathBuf>,
    /// The notes' folder, which is often called `src` too.
    content: PathBuf,
}

pub(super) fn new(
    keys: Vec<(String, Entry)>,
    book: &BookFacts,
    reader: &mut Reader,
) -> Arc<dyn Language> {
    let edition = if book.is_mdbook { 2015 } else { 2024 };
    let mut rust = Rust { edition, manifest: None, content: normalised(book.content) };
    for (name, Entry { key, value }) in keys {
        match name.as_str() {
            "edition" => {
                let edition = reader.number(
                    value,
                    |year| EDITIONS.contains(year),
                    "use 2015, 2018, 2021 or 2024",
                );
                rust.edition = edition.unwrap_or(rust.edition);
            }
            "manifest" => rust.manifest = reader.text(value).map(|path| book.path(&path)),
            _ => report_unknown_key(reader, &key, &["edition", "manifest"]),
        }
    }
    Arc::new(rust)
}

impl Language for Rust {
    fn name(&self) -> &str {
        "rust"
    }

    fn label(&self) -> &str {
        "Rust"
    }

    fn has_alias(&self, name: &str) -> bool {
        name == "rs"
    }

    fn is_implied_by(&self, attribute: &str) -> bool {
        RUSTDOC_FLAGS.contains(&attribute)
            || attribute.starts_with("edition20")
            || attribute.starts_with(IGNORE_TARGET)
    }

    fn apply_attribute(
        &self,
        key: &str,
        value: Option<&str>,
        fence: &mut Fence,
    ) -> Result<bool, String> {
        match (key, value) {
            ("edition", Some(year)) => fence.version = Some(parse_edition(year)?),
            (_, None) if key.starts_with("edition") => {
                fence.version = Some(parse_edition(&key["edition".len()..])?)
            }
            (_, None) if is_error_code(key) => fence.error_codes.push(key.to_uppercase()),
            (_, None) if key.starts_with(IGNORE_TARGET) && key != IGNORE_TARGET => {
                fence.options.push(key.to_owned())
            }
            // Every block is a crate of its own here.
            ("standalone_crate", None) => {}
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn folds_with_hash(&self) -> bool {
        true
    }

    fn lexicon(&self) -> Option<&'static crate::language::program::tokens::Lexicon> {
        Some(&outline::LEXICON)
    }

    fn example(&self) -> Option<&'static str> {
        Some("println!(\"{}\", 1 + 1);")
    }

    fn embedded_files(&self, code: &str) -> Vec<String> {
        mentions::embedded_files(code)
    }

    fn name_in_project(&self, file: &Path) -> Option<String> {
        let package = self.manifest.as_ref()?.parent()?;
        let file = normalised(file);
        let below = file.strip_prefix(package).ok()?;
        // In a workspace, the folder lies below that of a member.
        let folder = below
            .ancestors()
            .filter(|folder| SOURCE_FOLDERS.iter().any(|name| folder.ends_with(name)))
            .last()?;
        let is_among_notes = file.starts_with(&self.content)
            && self.content.starts_with(package)
            && self.content != package;
        let is_source = file.extension()? == "rs" && folder != below && !is_among_notes;
        Some(crate::paths::slashed(below)).filter(|_| is_source)
    }

    fn assemble(&self, chain: &Chain) -> Program {
        program::assemble(self, chain)
    }

    fn requirements(&self, program: &Program) -> Vec<String> {
        if program.version == self.edition {
            Vec::new()
        } else {
            vec![format!("Rust {}", program.version)]
        }
    }

    fn command_line(&self, program: &Program) -> Option<String> {
        if !program.libraries.is_empty() || !program.embedded.is_empty() {
            return None;
        }
        let tests = if program.starts.first()?.kind == StartKind::Tests { " --test" } else { "" };
        let run = if program.fence.compile_fail { "" } else { " && ./main" };
        Some(format!("rustc --edition {}{tests} main.rs{run}", program.version))
    }

    fn instrument(
        &self,
        program: &Program,
        libraries: &LibraryNames,
    ) -> Result<Instrumented, Fault> {
        trace::instrument(program, libraries)
    }

    fn declarations(&self, code: &str) -> Result<Vec<Type>, DiagramError> {
        declarations::declarations(code)
    }

    fn toolchain<'a>(
        &'a self,
        programs: &[&Program],
        workspace: &'a Workspace<'a>,
    ) -> Result<Box<dyn Toolchain + 'a>, Failure> {
        let newest = programs.iter().map(|program| program.version).max().unwrap_or(self.edition);
        let rustc = rustc::find(newest, &workspace.book)?;
        let paths = library_paths::LibraryPaths::read(workspace.library_paths)?;
        Ok(Box::new(compiler::Compiler::new(self.manifest.as_deref(), paths, rustc, workspace)))
    }
}

fn is_error_code(word: &str) -> bool {
    word.len() == 5
        && word.strip_prefix('e').is_some_and(|code| code.bytes().all(|b| b.is_ascii_digit()))
}

fn parse_edition(text: &str) -> Result<u16, String> {
    let edition = text.parse().ok().filter(|year| EDITIONS.contains(year));
    edition.ok_or_else(|| format!("`{text}` is not a Rust edition: use 2015, 2018, 2021 or 2024"))
}
