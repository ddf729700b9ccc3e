//! Code blocks, and the languages in which they are checked.
//!
//! A [`Language`] knows a block's text: its attributes, its folded lines, the whole program that
//! it stands for and the types that it declares. None of that starts a process, since every build
//! needs it. A language's [`Toolchain`] compiles and runs programs, and only `test` asks for one.
//! [`Languages`] lists those of a book, and is the only other place that names one.

mod block;
pub(crate) mod declarations;
mod declared;
mod fence;
mod java;
pub(crate) mod program;
mod registry;
mod rust;
mod settings;
pub(crate) mod toolchain;
pub(crate) mod trace;

pub(crate) use block::{CodeBlock, EmbeddedFile, MappedText};
pub(crate) use fence::{Complaint, Fence};
pub(crate) use registry::Languages;
pub(crate) use settings::BookFacts;

use crate::diagnostic::Failure;
use declarations::{DiagramError, Type};
use program::{Chain, Fault, Program};
use std::hash::{Hash, Hasher};
use std::path::Path;
use toolchain::{Toolchain, Workspace};
use trace::{Instrumented, LibraryNames};

/// A language whose snippets are checked, with the settings that one book gives it.
pub(crate) trait Language: std::fmt::Debug + Send + Sync {
    /// The name on a fence, in lower case.
    fn name(&self) -> &str;

    /// The name that a reader sees.
    fn label(&self) -> &str;

    /// Whether `name` is another name for it on a fence.
    fn has_alias(&self, _name: &str) -> bool {
        false
    }

    /// Whether a fence that has `attribute` and names no language is in this one.
    fn is_implied_by(&self, _attribute: &str) -> bool {
        false
    }

    /// The attributes that only this language has, to suggest for a misspelt one.
    fn attributes(&self) -> &'static [&'static str] {
        &[]
    }

    /// Applies one of those attributes, and tells whether `key` is one.
    fn apply_attribute(
        &self,
        _key: &str,
        _value: Option<&str>,
        _fence: &mut Fence,
    ) -> Result<bool, String> {
        Ok(false)
    }

    /// Whether `# ` folds a line, as in rustdoc. It cannot where `#` starts a comment.
    fn folds_with_hash(&self) -> bool {
        false
    }

    /// Whether `line` ends inside a literal in which `# ` does not fold.
    fn ends_in_literal(&self, _line: &str, _starts_in_literal: bool) -> bool {
        false
    }

    /// Whether `word` is a keyword in some places and an ordinary name in others.
    fn is_contextual_keyword(&self, _word: &str) -> bool {
        false
    }

    /// How to tell its code from its comments, if it has C's comments and its layout means nothing.
    fn lexicon(&self) -> Option<&'static program::tokens::Lexicon> {
        None
    }

    /// A block that prints `2`, for a new note.
    fn example(&self) -> Option<&'static str> {
        None
    }

    /// The files that the compiler will read into `code`, as paths from the code's folder.
    fn embedded_files(&self, _code: &str) -> Vec<String> {
        Vec::new()
    }

    /// The name of `file` within the project that the book documents, if it is a source of it.
    fn name_in_project(&self, _file: &Path) -> Option<String> {
        None
    }

    /// The whole program of a block. This is lexical only, and accepts any text.
    fn assemble(&self, chain: &Chain) -> Program;

    /// The version and the options that `program` needs beyond the book's, such as "Java 17".
    fn requirements(&self, _program: &Program) -> Vec<String> {
        Vec::new()
    }

    /// The command with which a reader runs `program`, if one command is enough.
    fn command_line(&self, _program: &Program) -> Option<String> {
        None
    }

    /// The types that `code` declares, for its diagram.
    fn declarations(&self, _code: &str) -> Result<Vec<Type>, DiagramError> {
        Err(DiagramError::new(format!("{} blocks have no class diagrams", self.label())))
    }

    /// A copy of `program` that logs its calls, for its [`trace`]. It logs calls to libraries only
    /// if `libraries` names some.
    fn instrument(
        &self,
        _program: &Program,
        _libraries: &LibraryNames,
    ) -> Result<Instrumented, Fault> {
        let message = format!("{} blocks cannot be traced", self.label());
        Err(trace::refusal(message, "remove `trace`, and draw the diagram yourself"))
    }

    /// Finds the tools, and makes sure that they are new enough for all of `programs`.
    fn toolchain<'a>(
        &'a self,
        programs: &[&Program],
        workspace: &'a Workspace<'a>,
    ) -> Result<Box<dyn Toolchain + 'a>, Failure>;
}

/// What is made from a block's text alone depends on which language it is, not on its settings.
impl Hash for dyn Language + '_ {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.name().hash(hasher);
    }
}
