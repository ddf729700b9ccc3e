//! The calls that a snippet makes, as a Mermaid sequence diagram.
//!
//! A language [instruments](super::Language::instrument) a copy of the program, so that each method
//! of its types writes to a log. That copy is compiled and run apart from the snippet itself.
//! Everything after that is the same for all languages: `log` reads the calls, `objects` tells
//! their receivers apart, `select` leaves some out, `fold` finds loops and `diagram` writes the text.
//!
//! If `show` has a name that the snippet lacks, a second copy also logs the calls that are written
//! in the snippet and go to a library. `library` picks the ones that are asked for.

mod diagram;
mod fold;
mod library;
mod log;
mod objects;
mod options;
mod select;
#[cfg(test)]
mod tests;

pub(crate) use library::LibraryNames;
pub(crate) use options::Options;

use super::program::{Fault, Program};
use crate::diagnostic::Code;

/// The environment variable that names the log.
pub(crate) const LOG_VARIABLE: &str = "PATTERNBOOK_TRACE";

/// A program that logs its calls.
pub(crate) struct Instrumented {
    pub program: Program,
    /// The log refers to a method by its index here.
    pub methods: Vec<Method>,
    /// Objects are known by their addresses, which change when they are moved.
    pub objects_move: bool,
    /// How often it is run, to find calls that vary.
    pub runs: usize,
    /// The calls to libraries that it logs and shows.
    pub libraries: LibraryNames,
    /// Set if the log that it writes is not yet in the form that `log` reads.
    pub decoder: Option<Box<dyn Decoder>>,
}

/// Completes a log with what its language knows of the source.
pub(crate) trait Decoder {
    fn decode(&self, log: &str, methods: &[Method]) -> Result<String, Fault>;
}

/// What the log of one run comes to.
pub(crate) enum Reading {
    Diagram(String),
    /// The snippet lacks these names of `show`, so it takes a copy that logs calls to libraries.
    NeedsLibraries(LibraryNames),
}

#[derive(Clone, Debug)]
pub(crate) struct Method {
    /// The type or the trait in which its body is written.
    pub owner: String,
    /// Empty for a constructor that has no name.
    pub name: String,
    pub parameters: Vec<String>,
    /// The name of its result's type, if it has a result.
    pub result: Option<String>,
    /// Its result is a value that can take the place of an older one in memory.
    pub is_result_new: bool,
    pub kind: MethodKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MethodKind {
    Ordinary,
    /// It only reads or sets a field, and implements no interface.
    Accessor,
    /// Also a function without a receiver that returns its own type.
    Constructor,
    /// One that the standard library calls to print, compare, hash or copy a value.
    Standard,
    /// Its body is not in the snippet.
    Library,
}

#[derive(Clone, Debug)]
struct Call {
    method: usize,
    /// Both index the lifelines.
    caller: usize,
    receiver: usize,
    /// It ended in an exception or a panic.
    has_failed: bool,
    calls: Vec<Call>,
}

impl Instrumented {
    /// The diagram of the run that wrote `log`.
    pub(crate) fn read(&self, log: &str, options: &Options) -> Result<Reading, Fault> {
        let decoded = match &self.decoder {
            Some(decoder) => &decoder.decode(log, &self.methods)?,
            None => log,
        };
        read(decoded, self.methods.clone(), self.objects_move, &self.libraries, options)
    }
}

fn read(
    log: &str,
    mut methods: Vec<Method>,
    objects_move: bool,
    libraries: &LibraryNames,
    options: &Options,
) -> Result<Reading, Fault> {
    let logged = log::read(log, &mut methods, libraries, options)?;
    let (calls, mut lifelines) = objects::identify(&logged, &methods, objects_move);
    if libraries.is_empty() {
        let lacking = LibraryNames::among(&options.show, &select::names(&methods, &lifelines));
        if !lacking.is_empty() {
            return Ok(Reading::NeedsLibraries(lacking));
        }
    }
    let calls = select::select(calls, &methods, &lifelines, options)?;
    let steps = fold::fold(calls, &mut lifelines);
    diagram::write(&steps, &methods, &lifelines).map(Reading::Diagram)
}

/// Why there can be no trace, and what to do about it.
pub(crate) fn refusal(message: impl Into<String>, hint: impl Into<String>) -> Fault {
    Fault::new(Code::Untraceable, message, hint)
}

/// Text to add to a source file. It has no line ends, so the file keeps its line numbers.
#[derive(Default)]
pub(super) struct Insertions(Vec<(usize, String)>);

impl Insertions {
    /// Texts at one offset keep the order in which they were added.
    pub(super) fn add(&mut self, offset: usize, text: impl Into<String>) {
        self.0.push((offset, text.into()));
    }

    pub(super) fn apply(mut self, source: &str) -> String {
        self.0.sort_by_key(|(offset, _)| *offset);
        let (mut text, mut done) = (String::new(), 0);
        for (offset, insertion) in self.0 {
            text += &source[done..offset];
            text += &insertion;
            done = offset;
        }
        text + &source[done..]
    }
}

/// `Map` for `java.util.Map<K, V>`, and `Cart` for `main::shop::Cart<u8>`.
pub(super) fn simple_name(written: &str) -> &str {
    let without_arguments = written.split('<').next().unwrap_or(written);
    without_arguments.rsplit([':', '.', ' ', '&']).next().unwrap_or(written)
}
