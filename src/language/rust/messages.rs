//! Reads what rustc, a panicking program and the test harness print.

use super::mentions::{expects_a_panic, has_tests};
use super::outline::LEXICON;
use crate::language::program::tokens::tokenize;
use crate::language::program::{Program, Span};
use crate::language::toolchain::process::Finished;
use crate::language::toolchain::results::{
    CompileError, Crash, CrashKind, ErrorLocation, word_span,
};
use serde::Deserialize;
use std::path::Path;
use std::process::ExitStatus;

const PANICKED: &str = " panicked at ";

/// The errors in rustc's `--error-format=json` about `program`.
pub(super) fn errors(stderr: &str, program: &Program, has_libraries: bool) -> Vec<CompileError> {
    let mut errors: Vec<CompileError> = Vec::new();
    for message in messages(stderr).filter(|message| message.level != "warning") {
        if message.is_error() {
            let mut error = message.to_error();
            error.location = message
                .spans()
                .find_map(|span| span.in_program(program))
                .map(ErrorLocation::Program);
            error.hint = hint(&error, program, has_libraries).map(str::to_owned);
            errors.push(error);
        } else if let Some(error) = errors.last_mut() {
            // The closing lines go with the error before them.
            error.printed += message.rendered();
            error.own_words += message.rendered();
        }
    }
    errors
}

/// An error in a package whose paths start from `root`.
pub(super) fn in_project(message: Message, root: &Path) -> CompileError {
    let location = message.spans().find_map(|span| span.in_project(root));
    CompileError { location, ..message.to_error() }
}

/// All errors as rustc would print them.
pub(super) fn rendered(stderr: &str) -> String {
    let text: String = messages(stderr)
        .filter(Message::is_error)
        .map(|message| message.rendered().to_owned())
        .collect();
    if text.is_empty() { stderr.to_owned() } else { text }
}

/// Whether an error is about files, memory or the linker, and not about what the code says.
pub(super) fn is_machine_fault(error: &CompileError) -> bool {
    const OWN_LINK_ERRORS: [&str; 6] = [
        "undefined",
        "Undefined symbols",
        "unresolved external",
        "duplicate symbol",
        "unable to find library",
        "cannot find -l",
    ];
    if error.message.starts_with("linking with") {
        return !OWN_LINK_ERRORS.iter().any(|words| error.printed.contains(words));
    }
    error.location.is_none() && error.printed.contains("(os error ")
}

fn messages(stderr: &str) -> impl Iterator<Item = Message> {
    stderr.lines().filter_map(|line| serde_json::from_str(line).ok())
}

/// What to write or to set, for the errors that come from how blocks become programs.
fn hint(error: &CompileError, program: &Program, has_libraries: bool) -> Option<&'static str> {
    let lacks_a_crate = [
        "unlinked crate",
        "undeclared crate",
        "missing crate",
        "no external crate",
        "can't find crate",
    ]
    .iter()
    .any(|words| error.printed.contains(words));
    Some(match error.code.as_deref().unwrap_or("") {
        _ if lacks_a_crate && program.version == 2015 && has_libraries => {
            "add the crate to the book's Cargo.toml; edition 2015 also needs `extern crate`, or set `edition` under `[rust]`"
        }
        _ if lacks_a_crate && has_libraries => {
            "add the crate to the Cargo.toml that `manifest` names under `[rust]`, or correct the name"
        }
        _ if lacks_a_crate => {
            "name a Cargo.toml that depends on the crate, with `manifest` under `[rust]` in book.toml"
        }
        _ if error.message.contains("Rust 2015")
            || error.printed.contains("Rust 2018 or later") =>
        {
            "set `edition` under `[rust]` in book.toml, or `edition2024` on this fence"
        }
        "E0277" if error.message.contains("`?` operator can only be used") => {
            "end the block with the folded line `# Ok::<(), Box<dyn std::error::Error>>(())`, or return a `Result`"
        }
        "E0728" => "write an `async fn main` with a runtime's attribute, such as `#[tokio::main]`",
        "E0425" if program.fence.continued && error.message.starts_with("cannot find value") => {
            "declare it here, or as a `const` or a function in the earlier block: a chain inherits no statements"
        }
        "E0405" | "E0412" | "E0422" | "E0425" | "E0433" if !program.fence.continued => {
            "import it or declare it; or mark the block `continued` if an earlier block declares it"
        }
        "E0583" => {
            "give the module a block of its own in this chain, as in ```rust file=\"name.rs\""
        }
        _ if error.message.starts_with("couldn't read") => {
            "give the file's path from the note's folder as a plain string; it must lie inside the book, and not be a draft"
        }
        _ => return None,
    })
}

/// As in rustdoc, any failing exit satisfies `should_panic`.
pub(super) fn crash_of_main(program: &Program, status: ExitStatus, stderr: &str) -> Option<Crash> {
    if !status.success() {
        return Some(failure(program, status, stderr, "panic"));
    }
    // Another thread has panicked, and the code has neither caught that nor asked for it.
    let is_expected = program.files.iter().any(|file| expects_a_panic(&file.text));
    if !has_panicked(stderr) || is_expected {
        return None;
    }
    let mut crash = failure(program, status, stderr, "panic in another thread");
    crash.hint =
        Some("fix the code; if the failure is its point, check that `join()` returns an error");
    Some(crash)
}

fn has_panicked(stderr: &str) -> bool {
    stderr.lines().any(|line| line.starts_with("thread '") && line.contains(PANICKED))
}

pub(super) fn crash_of_tests(
    program: &Program,
    status: ExitStatus,
    run: &mut Finished,
) -> Option<Crash> {
    let stdout = String::from_utf8_lossy(&run.stdout).into_owned();
    if !status.success() {
        // Tests that should panic do so too, so the report of the one that failed is looked for.
        let name = stdout
            .rsplit_once("failures:\n")
            .and_then(|(_, names)| names.lines().next())
            .unwrap_or("")
            .trim();
        let report =
            run.stderr.split("thread '").find(|report| report.starts_with(&format!("{name}'")));
        let label = format!("the test `{name}` fails");
        return Some(match report {
            Some(report) => failure(program, status, report, &label),
            None if name.is_empty() => failure(program, status, &run.stderr, "panic"),
            None => Crash::panic(&label, "it did not end as it should".to_owned(), Vec::new()),
        });
    }
    let Some((before, _)) = stdout.rsplit_once("; finished in ") else {
        return Some(Crash::other(
            "the tests were stopped before their end",
            "",
            "remove `process::exit` from the tests",
        ));
    };
    let promises_tests =
        program.fence.test_harness || has_tests(&tokenize(program.text(), &LEXICON));
    if promises_tests
        && stdout.contains("running 0 tests")
        && !program.text().contains("macro_rules!")
    {
        let hint = "write `#[test]` functions outside any other function, or remove `test_harness`";
        return Some(Crash::other("this block has no test that runs", "", hint));
    }
    run.stdout = format!("{before}; finished in 0.00s\n").into_bytes();
    None
}

fn failure(program: &Program, status: ExitStatus, stderr: &str, label: &str) -> Crash {
    let panic = stderr.rsplit_once(PANICKED).and_then(|(_, rest)| rest.split_once(":\n"));
    let (position, message) = panic.unwrap_or(("", stderr));
    let words: Vec<&str> = message
        .lines()
        .filter(|line| !line.starts_with("note: run with `RUST_BACKTRACE"))
        .collect();
    let message = words.join("\n").trim().to_owned();
    let mut crash = match panic {
        Some(_) => {
            Crash::panic(label, message, panic_span(position, program).into_iter().collect())
        }
        None => Crash::failing_status(status, &message),
    };
    if stderr.lines().any(|line| line.starts_with("memory allocation of ")) {
        crash.kind = CrashKind::OutOfMemory;
    }
    crash
}

fn panic_span(position: &str, program: &Program) -> Option<Span> {
    let (name, rest) = position.split_once(':')?;
    let (line, column) = rest.split_once(':')?;
    let file = program.files.iter().position(|file| file.name == name)?;
    // A panic's column is the one on screen, where a tab is four wide.
    let width = |character| if character == '\t' { 4 } else { 1 };
    let bytes =
        word_span(&program.files[file].text, line.parse().ok()?, column.parse().ok()?, width)?;
    Some(Span { file, bytes })
}

/// A line of `--error-format=json`.
#[derive(Deserialize)]
pub(super) struct Message {
    message: String,
    code: Option<MessageCode>,
    level: String,
    spans: Vec<MessageSpan>,
    children: Vec<Message>,
    rendered: Option<String>,
}

#[derive(Deserialize)]
struct MessageCode {
    code: String,
}

#[derive(Deserialize)]
struct MessageSpan {
    file_name: String,
    byte_start: usize,
    byte_end: usize,
    line_start: usize,
    column_start: usize,
    is_primary: bool,
    label: Option<String>,
    suggested_replacement: Option<String>,
    expansion: Option<Box<Expansion>>,
}

#[derive(Deserialize)]
struct Expansion {
    span: MessageSpan,
}

impl Message {
    pub(super) fn is_error(&self) -> bool {
        self.level == "error" && !self.message.starts_with("aborting due to")
    }

    fn rendered(&self) -> &str {
        self.rendered.as_deref().unwrap_or("")
    }

    /// Its own spans, the primary ones first.
    fn own_spans(&self) -> impl Iterator<Item = &MessageSpan> {
        let primary = self.spans.iter().filter(|span| span.is_primary);
        primary.chain(self.spans.iter().filter(|span| !span.is_primary))
    }

    fn spans(&self) -> impl Iterator<Item = &MessageSpan> {
        self.own_spans().chain(self.children.iter().flat_map(|child| &child.spans))
    }

    /// A lint has a name in place of a code, and rustc does not print it in the headline.
    fn code(&self) -> Option<&str> {
        self.code.as_ref().map(|code| code.code.as_str()).filter(|code| code.starts_with('E'))
    }

    fn to_error(&self) -> CompileError {
        let labels = self.own_spans().filter_map(|span| span.label.clone());
        let lines = self.rendered().split_inclusive('\n');
        CompileError {
            code: self.code().map(str::to_owned),
            message: self.message.clone(),
            notes: labels.chain(self.children.iter().map(Self::as_note)).collect(),
            printed: self.rendered().to_owned(),
            // A quoted line of code starts with its number.
            own_words: lines
                .filter(|line| !line.trim_start().starts_with(|c: char| c.is_ascii_digit()))
                .collect(),
            quotation: self.quotation(),
            ..CompileError::default()
        }
    }

    /// The headline, what rustc says at the faulty code, and the notes that need no code beside them.
    fn quotation(&self) -> String {
        let mut quotation = match self.code() {
            Some(code) => format!("error[{code}]: {}", self.message),
            None => format!("error: {}", self.message),
        };
        let labels =
            self.spans.iter().filter(|span| span.is_primary).filter_map(|span| span.label.clone());
        let notes =
            self.children.iter().filter(|child| child.level == "note" && child.spans.is_empty());
        for remark in labels.chain(notes.map(Self::as_note)) {
            // A path in a note is one of this run.
            let is_lasting = !remark.contains("has been written to")
                && !self.message.starts_with("linking with");
            if is_lasting && remark.lines().all(|line| self.rendered().contains(line.trim())) {
                quotation.extend(remark.lines().flat_map(|line| ["\n  ", line]));
            }
        }
        quotation
    }

    fn as_note(&self) -> String {
        let note = format!("{}: {}", self.level, self.message);
        match self.spans.as_slice() {
            [MessageSpan { suggested_replacement: Some(code), .. }] if !code.trim().is_empty() => {
                format!("{note}: `{}`", code.trim())
            }
            _ => note,
        }
    }
}

impl MessageSpan {
    /// The span itself, or the call of the library's macro that it lies in.
    fn in_program(&self, program: &Program) -> Option<Span> {
        match program
            .files
            .iter()
            .position(|file| Path::new(&file.name) == Path::new(&self.file_name))
        {
            Some(file) => Some(Span { file, bytes: self.byte_start..self.byte_end }),
            None => self.expansion.as_ref()?.span.in_program(program),
        }
    }

    /// Cargo gives relative paths for the workspace's own files, and for no others.
    fn in_project(&self, root: &Path) -> Option<ErrorLocation> {
        if Path::new(&self.file_name).is_relative() {
            return Some(ErrorLocation::Project {
                path: root.join(&self.file_name),
                line: self.line_start,
                column: self.column_start,
            });
        }
        self.expansion.as_ref()?.span.in_project(root)
    }
}
