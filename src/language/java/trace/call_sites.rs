//! Our end of `CallSiteRewriter.java`, which makes compiled classes log their calls to libraries.
//!
//! A rewritten source would change how javac infers types and picks overloads. In a class file all
//! that is settled, but it also holds calls that nobody wrote, for boxing, loops and switches. So
//! the rewriter gets a list of the written ones.

use super::{descendants, syntax_tree};
use crate::diagnostic::Failure;
use crate::language::program::{Fault, StartKind};
use crate::language::toolchain::process::{self, End};
use crate::language::toolchain::{COMPILER_OUTPUT, Limits, write_file};
use crate::language::trace::{Instrumented, refusal, simple_name};
use std::path::Path;
use std::process::Command;

pub(in super::super) const REWRITER: &str = "CallSiteRewriter";
pub(in super::super) const REWRITER_SOURCE: &str = include_str!("CallSiteRewriter.java");
/// The first with `java.lang.classfile`.
const OLDEST_JDK: u16 = 24;

/// Why the classes of `instrumented` cannot be rewritten by this JDK, if they cannot.
pub(in super::super) fn obstacle(instrumented: &Instrumented, jdk: u16) -> Option<Fault> {
    let program = &instrumented.program;
    if jdk < OLDEST_JDK {
        return Some(refusal(
            format!(
                "tracing calls to libraries takes JDK {OLDEST_JDK} or later, and this is JDK {jdk}"
            ),
            "point JAVA_HOME at a newer JDK, which can keep the book's `release`, or `show` only the snippet's own names",
        ));
    }
    if program.start(StartKind::Main).is_some_and(|start| start.name == program.files[0].name) {
        return Some(refusal(
            "calls to libraries cannot be traced in a program that is run from its source",
            "declare `main` in the first class, rather than inherit it",
        ));
    }
    None
}

/// Rewrites `classes` with `jvm`, whose class path has them, their libraries and the rewriter.
pub(in super::super) fn rewrite(
    instrumented: &Instrumented,
    classes: &Path,
    mut jvm: Command,
    limits: &Limits,
) -> Result<Option<Fault>, Failure> {
    let list = classes.with_file_name("written-calls");
    write_file(&list, written_calls(instrumented))?;
    // `instrument` ends the methods with a constructor for the initialisers of fields.
    let constructor = instrumented.methods.len().saturating_sub(1);
    jvm.arg(REWRITER).arg(classes).arg(&list).arg(constructor.to_string());
    let run = process::run(&mut jvm, limits.compile_time(), COMPILER_OUTPUT)
        .map_err(|cause| Failure::io("rewrite the classes in", classes, &cause))?;
    if matches!(run.end, End::Exited(status) if status.success()) {
        return Ok(None);
    }
    let reason = run.stderr.lines().next().unwrap_or("the rewriter was stopped");
    Ok(Some(refusal(
        format!("the snippet's calls to libraries cannot be recorded: {reason}"),
        "name each call in `show` as `Type.method`, so that the others stay as they are",
    )))
}

fn written_calls(instrumented: &Instrumented) -> String {
    let mut list = String::new();
    for file in &instrumented.program.files {
        let Some(tree) = syntax_tree(&file.text) else { continue };
        let file_name = file.name.rsplit('/').next().unwrap_or_default();
        for node in descendants(tree.root_node()) {
            let Some(arguments) = node.child_by_field_name("arguments") else { continue };
            if node.kind() == "method_invocation"
                && let Some(name) = node.child_by_field_name("name")
                && instrumented.libraries.may_show(&file.text[name.byte_range()])
            {
                // javac gives a call the line of its opening bracket.
                let line = arguments.start_position().row + 1;
                list += &format!("{file_name} {line} {}\n", &file.text[name.byte_range()]);
            } else if node.kind() == "object_creation_expression"
                && let Some(name) = node.child_by_field_name("type")
                && instrumented.libraries.may_show("")
            {
                list +=
                    &format!("{file_name} new {}\n", simple_name(&file.text[name.byte_range()]));
            }
        }
    }
    list
}
