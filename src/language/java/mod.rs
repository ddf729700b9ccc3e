//! Java.
//!
//! From a block to a program: `outline` tells what each piece of it is, `entry` finds its `main`
//! and its tests, `imports` fills in imports, and `program` lays out the text.
//! From a program to a verdict: `jdk` finds the tools, `libraries` and `maven` make the class path,
//! `compiler` drives the `server` that holds javac, and `messages` reads what they print.
//! `archive` makes runs with libraries start sooner.

mod archive;
mod compiler;
mod declarations;
mod entry;
mod imports;
mod jdk;
mod lexicon;
mod libraries;
mod maven;
mod messages;
mod outline;
mod program;
mod server;
#[cfg(test)]
mod tests;
mod trace;

use super::declarations::{DiagramError, Type};
use super::program::tokens::{Lexicon, contains, tokenize};
use super::program::{Chain, Fault, Program, StartKind};
use super::settings::{normalised, report_unknown_key};
use super::toolchain::{Toolchain, Workspace};
use super::trace::{Instrumented, LibraryNames};
use super::{BookFacts, Fence, Language};
use crate::diagnostic::Failure;
use crate::fields::{Entry, Reader};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::Arc;

const RELEASES: RangeInclusive<u16> = 8..=99;
/// The first release with compact source files and instance `main` methods.
const COMPACT_RELEASE: u16 = 25;
const PREVIEW: &str = "preview";

/// The book's `[java]` table. Its paths are absolute.
#[derive(Debug)]
struct Java {
    release: u16,
    /// Jars and class folders, which may have wildcards.
    classpath: Vec<PathBuf>,
    sourcepath: Vec<PathBuf>,
    pom: Option<PathBuf>,
}

pub(super) fn new(
    keys: Vec<(String, Entry)>,
    book: &BookFacts,
    reader: &mut Reader,
) -> Arc<dyn Language> {
    let mut java = Java { release: 21, classpath: Vec::new(), sourcepath: Vec::new(), pom: None };
    for (name, Entry { key, value }) in keys {
        match name.as_str() {
            "release" => {
                let hint = "use a Java release, such as 21";
                let release = reader.number(value, |release| RELEASES.contains(release), hint);
                java.release = release.unwrap_or(java.release);
            }
            "classpath" => {
                java.classpath =
                    reader.list(value).iter().map(|path| book.path(&path.text)).collect();
            }
            "sourcepath" => {
                java.sourcepath =
                    reader.list(value).iter().map(|path| book.path(&path.text)).collect();
            }
            "pom" => java.pom = reader.text(value).map(|path| book.path(&path)),
            _ => report_unknown_key(reader, &key, &["release", "classpath", "sourcepath", "pom"]),
        }
    }
    Arc::new(java)
}

impl Java {
    fn has_libraries(&self) -> bool {
        self.has_project() || self.pom.is_some()
    }

    /// Whether there may be classes of the team's own, in whose packages a block can stand.
    fn has_project(&self) -> bool {
        !self.classpath.is_empty() || !self.sourcepath.is_empty()
    }
}

impl Language for Java {
    fn name(&self) -> &str {
        "java"
    }

    fn label(&self) -> &str {
        "Java"
    }

    fn attributes(&self) -> &'static [&'static str] {
        &["release", PREVIEW]
    }

    fn apply_attribute(
        &self,
        key: &str,
        value: Option<&str>,
        fence: &mut Fence,
    ) -> Result<bool, String> {
        match (key, value) {
            ("release", Some(text)) => {
                let Some(release) = text.parse().ok().filter(|number| RELEASES.contains(number))
                else {
                    return Err(format!("`{text}` is not a Java release such as 17 or 21"));
                };
                fence.version = Some(release);
            }
            ("release", None) => {
                return Err("`release` needs a value, as in `release=17`".to_owned());
            }
            (PREVIEW, None) => fence.options.push(PREVIEW.to_owned()),
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn folds_with_hash(&self) -> bool {
        true
    }

    fn ends_in_literal(&self, line: &str, starts_in_literal: bool) -> bool {
        lexicon::ends_in_text_block(line, starts_in_literal)
    }

    fn is_contextual_keyword(&self, word: &str) -> bool {
        matches!(word, "record" | "sealed" | "permits" | "when" | "yield" | "var")
    }

    fn lexicon(&self) -> Option<&'static Lexicon> {
        Some(&lexicon::LEXICON)
    }

    fn example(&self) -> Option<&'static str> {
        Some("System.out.println(1 + 1);")
    }

    fn name_in_project(&self, file: &Path) -> Option<String> {
        if self.sourcepath.is_empty() || file.extension()? != "java" {
            return None;
        }
        let file = normalised(file);
        let below = self.sourcepath.iter().find_map(|folder| file.strip_prefix(folder).ok())?;
        Some(crate::paths::slashed(below))
    }

    fn assemble(&self, chain: &Chain) -> Program {
        program::assemble(self, chain)
    }

    fn requirements(&self, program: &Program) -> Vec<String> {
        let requirement = match (program.fence.version, program.fence.has_option(PREVIEW)) {
            (Some(release), true) => format!("Java {release} (preview)"),
            (None, true) => "Java (preview)".to_owned(),
            (Some(release), false) if release != self.release => format!("Java {release}"),
            _ => return Vec::new(),
        };
        vec![requirement]
    }

    fn command_line(&self, program: &Program) -> Option<String> {
        let has_main = program.start(StartKind::Main).is_some();
        if !program.libraries.is_empty() || !(has_main || program.fence.compile_fail) {
            return None;
        }
        let mut line = "java".to_owned();
        if program.text().contains("assert")
            && contains(&tokenize(program.text(), &lexicon::LEXICON), "assert")
        {
            line += " -ea";
        }
        if program.fence.has_option(PREVIEW) {
            line += " --enable-preview";
        }
        // What one release refuses, a later one may accept.
        if program.fence.version.is_some() || program.fence.compile_fail {
            line += &format!(" --source {}", program.version);
        }
        Some(format!("{line} {}", program.files[0].name))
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
        let newest = programs.iter().map(|program| program.version).max().unwrap_or(self.release);
        let jdk = jdk::find(newest, &workspace.book)?;
        for program in programs {
            jdk.check_preview(&program.fence)?;
        }
        Ok(Box::new(compiler::Javac::new(self, jdk, workspace)))
    }
}
