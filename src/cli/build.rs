//! `build` and `check`.

use super::console::{Console, count};
use super::report::Format;
use super::{Status, browser};
use crate::config::Overrides;
use crate::diagnostic::{Diagnostic, Edit, Failure, Severity};
use crate::output::FileCounts;
use crate::project::{Build, BuildOptions, Project};
use clap::Args;
use std::path::PathBuf;
use std::time::Instant;

/// Write the site
#[derive(Args)]
#[command(after_help = "\
Examples:
  patternbook build
  patternbook build notes --out public --base-url https://example.org/notes/ --strict
  patternbook test --report checked.json && patternbook build --checked checked.json")]
pub(super) struct BuildArguments {
    /// The book's folder
    #[arg(default_value = ".")]
    pub dir: PathBuf,
    /// Write here, instead of the book's `build-dir`
    #[arg(long, short = 'd', visible_alias = "dest-dir", value_name = "DIR")]
    out: Option<PathBuf>,
    /// The address at which the site is published
    #[arg(long, value_name = "URL")]
    base_url: Option<String>,
    /// `default`, `paper`, or a folder in the book's `themes/`
    #[arg(long, value_name = "NAME")]
    theme: Option<String>,
    /// Fail on warnings too
    #[arg(long)]
    strict: bool,
    /// Publish drafts
    #[arg(long)]
    drafts: bool,
    /// Mark the snippets that passed in this report of `patternbook test`
    #[arg(long, value_name = "FILE")]
    checked: Option<PathBuf>,
    /// Replace files in the output folder that patternbook did not write
    #[arg(long)]
    force: bool,
    /// Open the site in a browser
    #[arg(long, short)]
    pub open: bool,
}

impl BuildArguments {
    pub(super) fn overrides(&self) -> Overrides {
        let (out, base_url, theme) = (self.out.clone(), self.base_url.clone(), self.theme.clone());
        Overrides { out, base_url, theme, drafts: self.drafts, ..Overrides::default() }
    }

    pub(super) fn options(&self) -> BuildOptions {
        BuildOptions { strict: self.strict, force: self.force, checked: self.checked.clone() }
    }
}

/// Report every fault in the book
#[derive(Args)]
#[command(
    after_help = "Examples:\n  patternbook check\n  patternbook check --fix\n  patternbook check notes --format github"
)]
pub(super) struct CheckArguments {
    /// The book's folder
    #[arg(default_value = ".")]
    dir: PathBuf,
    /// The address at which the site is published
    #[arg(long, value_name = "URL")]
    base_url: Option<String>,
    /// Apply each suggestion that is the only one for its fault
    #[arg(long)]
    fix: bool,
    /// How to print diagnostics
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub(super) fn build(arguments: BuildArguments, console: &Console) -> Result<Status, Failure> {
    let started = Instant::now();
    let project = console.open(&arguments.dir, arguments.overrides())?;
    let status = build_once(&project, &arguments.options(), started, console)?;
    if arguments.open && status == Status::Success {
        browser::open_site(project.output_folder(), console);
    }
    // Freeing a large book takes time, for which the process need not wait.
    rayon::spawn(move || drop(project));
    Ok(status)
}

pub(super) fn build_once(
    project: &Project,
    options: &BuildOptions,
    started: Instant,
    console: &Console,
) -> Result<Status, Failure> {
    let Build { diagnostics, files } = project.build(options).inspect_err(|_| {
        console.diagnostics(project.diagnostics(), Format::Human);
    })?;
    console.diagnostics(&diagnostics, Format::Human);
    let faults = fault_counts(&diagnostics);
    match files {
        Some(FileCounts { written, unchanged, removed, .. }) => {
            let notes = count(project.note_count(), "note");
            let (out, seconds) =
                (project.output_folder().display(), started.elapsed().as_secs_f64());
            let written = count(written, "file");
            let files = format!("{written} written, {unchanged} unchanged, {removed} removed");
            console.success(
                "Built",
                &format!("{notes} into {out} in {seconds:.2} s: {files}{faults}"),
            );
        }
        None => console.failed(&format!("nothing was written{faults}")),
    }
    Ok(Status::of(&diagnostics, options.fatal()))
}

pub(super) fn check(arguments: CheckArguments, console: &Console) -> Result<Status, Failure> {
    let overrides = Overrides { base_url: arguments.base_url, ..Overrides::default() };
    let mut project = console.open(&arguments.dir, overrides)?;
    if arguments.fix {
        for fault in project.fix()? {
            for Edit { location, text } in &fault.fixes {
                console.success(
                    "Fixed",
                    &format!("{location}: `{}` is now `{text}`", location.text()),
                );
            }
        }
    }
    let diagnostics = project.check();
    console.diagnostics(&diagnostics, arguments.format);
    let status = Status::of(&diagnostics, Severity::Warning);
    let (notes, faults) = (count(project.note_count(), "note"), fault_counts(&diagnostics));
    match status {
        Status::Success => console.success("Checked", &format!("{notes}: no faults{faults}")),
        _ => console.failed(&format!("checked {notes}{faults}")),
    }
    Ok(status)
}

/// "; 1 error, 2 warnings", or nothing.
pub(super) fn fault_counts(diagnostics: &[Diagnostic]) -> String {
    let mut parts = Vec::new();
    for level in [Severity::Error, Severity::Warning, Severity::Notice] {
        let number = diagnostics.iter().filter(|found| found.severity == level).count();
        if number > 0 {
            parts.push(count(number, level.name()));
        }
    }
    if parts.is_empty() { String::new() } else { format!("; {}", parts.join(", ")) }
}
