//! Records a snippet's calls, and compares them with its `mermaid trace` block.
//!
//! A trace is judged as a block of its own, from a copy of the program. So it cannot change what
//! the snippet prints, or whether the snippet passes.

use super::Snippet;
use super::execute::start_with;
use super::expected::{difference, excerpt};
use super::judge::{BLESS_HINT, Verdict, with_detail};
use crate::diagnostic::{Code, Diagnostic, Failure};
use crate::language::CodeBlock;
use crate::language::program::{Fault, StartKind};
use crate::language::toolchain::process::End;
use crate::language::toolchain::results::Compiled;
use crate::language::toolchain::{Limits, Toolchain, create_folder};
use crate::language::trace::{Instrumented, LOG_VARIABLE, LibraryNames, Reading, refusal};
use similar::TextDiff;
use std::path::Path;

const DRAW_IT_YOURSELF: &str =
    "simplify the snippet, or remove `trace` and draw the diagram yourself";

/// What a run shows, or why it shows nothing.
type Recorded = Result<Reading, Fault>;

struct Tracer<'a> {
    snippet: &'a Snippet<'a>,
    trace: &'a CodeBlock,
    toolchain: &'a dyn Toolchain,
    folder: &'a Path,
    limits: &'a Limits,
}

pub(super) fn judge(
    snippet: &Snippet,
    trace: &CodeBlock,
    toolchain: &dyn Toolchain,
    folder: &Path,
    limits: &Limits,
) -> Result<Verdict, Failure> {
    let tracer = Tracer { snippet, trace, toolchain, folder, limits };
    // Such a file is compiled where it lies, so the tracer cannot add to it.
    if snippet.program.project_file.is_some() {
        let fault = refusal(
            "a part of a project's file cannot be traced",
            "write the types in the note, or remove `trace` and draw the diagram yourself",
        );
        return Ok(snippet.report(&fault).into());
    }
    tracer.judge(&LibraryNames::default(), 0)
}

impl Tracer<'_> {
    /// Runs are numbered from `first_run`, so that each has a folder and a log of its own.
    fn judge(&self, libraries: &LibraryNames, first_run: usize) -> Result<Verdict, Failure> {
        let program = &self.snippet.program;
        let Some(language) = program.fence.language() else { return Ok(Verdict::Passed) };
        let instrumented = match language.instrument(program, libraries) {
            Ok(instrumented) => instrumented,
            Err(fault) => return Ok(self.snippet.report(&fault).into()),
        };
        if let Some(diagnostic) = self.compile(&instrumented)? {
            return Ok(diagnostic.into());
        }
        let mut first: Option<String> = None;
        for number in first_run..first_run + instrumented.runs {
            let diagram = match self.record(&instrumented, number)? {
                Ok(Reading::Diagram(diagram)) => diagram,
                Ok(Reading::NeedsLibraries(names)) => return self.judge(&names, number + 1),
                Err(fault) => return Ok(self.snippet.report(&fault).into()),
            };
            let first = first.get_or_insert_with(|| diagram.clone());
            if *first != diagram {
                return Ok(self.unstable(first, &diagram).into());
            }
        }
        Ok(self.compare(first.unwrap_or_default()))
    }

    /// Returns why the copy cannot be run, if it cannot.
    fn compile(&self, instrumented: &Instrumented) -> Result<Option<Diagnostic>, Failure> {
        let libraries = &instrumented.libraries;
        let words = match self.toolchain.compile(&instrumented.program, self.folder)? {
            Compiled::Accepted => {
                let fault = self.toolchain.finish_instrumenting(instrumented, self.folder)?;
                return Ok(fault.map(|fault| self.snippet.report(&libraries.explain(fault))));
            }
            Compiled::Rejected(errors) => errors.into_iter().next().unwrap_or_default().message,
            _ => String::new(),
        };
        let fault = if libraries.is_empty() {
            refusal("the snippet does not compile with the tracer's additions", DRAW_IT_YOURSELF)
        } else {
            libraries.explain(refusal(
                "the snippet does not compile once its calls to libraries are recorded",
                "name each call in `show` as `Type.method`, so that the others stay as they are",
            ))
        };
        Ok(Some(with_detail(self.snippet.report(&fault), &words)))
    }

    fn record(&self, instrumented: &Instrumented, number: usize) -> Result<Recorded, Failure> {
        let program = &instrumented.program;
        let Some(start) = program.start(StartKind::Main) else {
            return Ok(Err(refusal(
                "the snippet has nothing to run",
                "add statements or a `main`",
            )));
        };
        let working_folder = self.folder.join(format!("work-{number}"));
        let log = self.folder.join(format!("calls-{number}"));
        create_folder(&working_folder)?;
        let mut command = self.toolchain.command(program, start, self.folder, &working_folder)?;
        command.env(LOG_VARIABLE, &log);
        let mut run =
            start_with(&mut command, self.snippet, self.toolchain, self.folder, self.limits)?;
        let End::Exited(status) = run.end else {
            return Ok(Err(refusal("the traced run passed a limit", "use a smaller example")));
        };
        let crash = self.toolchain.examine(program, start, status, &mut run)?;
        if let Some(crash) = crash.filter(|_| !program.fence.should_panic) {
            let message = format!("the traced run failed: {}", excerpt(&crash.summary));
            return Ok(Err(refusal(message, DRAW_IT_YOURSELF)));
        }
        // The recorder makes its log at the first call.
        let log = match std::fs::read(&log) {
            Ok(bytes) => bytes,
            Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => Vec::new(),
            Err(cause) => return Err(Failure::io("read", &log, &cause)),
        };
        let options = self.trace.fence.trace.clone().unwrap_or_default();
        Ok(instrumented.read(&String::from_utf8_lossy(&log), &options))
    }

    fn unstable(&self, first: &str, later: &str) -> Diagnostic {
        let fault = refusal(
            "the calls differ from run to run",
            "make them independent of hash order, chance and the time, or leave them out with `hide`",
        );
        let diff = TextDiff::from_lines(first, later);
        let diff = diff.unified_diff().context_radius(2).header("one run", "another").to_string();
        with_detail(self.snippet.report(&fault), &diff)
    }

    fn compare(&self, diagram: String) -> Verdict {
        let Some((location, diff)) = difference(self.trace, &diagram) else {
            return Verdict::Passed;
        };
        let message = if self.trace.text.as_str().trim().is_empty() {
            "this trace has not been recorded yet"
        } else {
            "the code makes other calls"
        };
        let diff = diff.replacen("+++ printed", "+++ recorded", 1);
        let diagnostic = with_detail(Diagnostic::new(Code::WrongTrace, message), &diff);
        Verdict::Mismatch {
            diagnostic: diagnostic.at(location).hint(BLESS_HINT),
            actual: diagram.into(),
        }
    }
}
