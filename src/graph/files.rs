//! The files that are published as they are.

use super::output_paths::OutputPaths;
use super::{Destination, Graph, Inputs};
use crate::diagnostic::{Code, Diagnostic, Location};
use crate::fields::Located;
use crate::paths;
use crate::source::{Found, Listing, Rejection};
use foldhash::HashSet;

/// `static/`, and what `copy` names.
pub(super) fn unconditional(
    inputs: &Inputs,
    output_paths: &mut OutputPaths,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Found> {
    let settings = inputs.settings;
    let mut files = inputs.listing.statics.clone();
    let is_copied = |file: &&Found| {
        !settings.copy.is_empty()
            && (settings.copy.is_match(&file.path)
                || settings.copy.is_match(format!("{}{}", settings.content, file.path)))
    };
    for file in inputs.listing.files.iter().filter(is_copied) {
        match inputs.attachments.find(&file.path) {
            Ok(found) => files.push(found),
            Err(Rejection::Active(reason)) => {
                diagnostics.push(active(&file.path, reason).at(Location::of_path(&file.disk)))
            }
            Err(Rejection::Refused(_)) => {}
        }
    }
    files.retain(|file| output_paths.claim(&file.path, Location::of_path(&file.disk), diagnostics));
    files
}

pub(super) fn active(path: &str, reason: &str) -> Diagnostic {
    Diagnostic::new(Code::UnsafeAttachment, format!("`{path}` is not published: it {reason}")).hint(
        "if you trust it, move it to `static/`, or set `raw-html = \"allow\"` under `[markdown]`",
    )
}

/// Publishes an image that `book.toml` names, and returns its path in the site.
pub(super) fn add_book_image(
    name: &Located,
    inputs: &Inputs,
    files: &mut Vec<Found>,
    output_paths: &mut OutputPaths,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<String> {
    if let Some(original) = inputs.original {
        // The original has published it, or has reported why not.
        return Some(original.share(find_book_image(&name.text, original.inputs).ok()?).path);
    }
    let file = match find_book_image(&name.text, inputs) {
        Ok(file) => file,
        Err(diagnostic) => {
            diagnostics.push(diagnostic.at(name.location.clone()));
            return None;
        }
    };
    if !files.iter().any(|known| known.path == file.path && known.disk == file.disk) {
        let is_reserved = file.path.starts_with(paths::RESERVED);
        if !is_reserved
            && !output_paths.claim(&file.path, Location::of_path(&file.disk), diagnostics)
        {
            return None;
        }
        files.push(file.clone());
    }
    Some(file.path)
}

/// `name` starts from the book's folder, or else from the notes' folder.
fn find_book_image(name: &str, inputs: &Inputs) -> Result<Found, Diagnostic> {
    let broken =
        Diagnostic::new(Code::BrokenImage, format!("`{name}` is not an image of this book"))
            .hint("give the path of an image from the book's folder, such as `logo.svg`");
    let path = paths::join("", &paths::nfc(name));
    if mime_guess::from_path(&path).first().is_none_or(|kind| kind.type_() != "image") {
        return Err(broken);
    }
    let in_static = path.strip_prefix("static/").unwrap_or(&path);
    let as_static = inputs.listing.statics.iter().find(|file| file.path == in_static);
    if let Some(file) = as_static.filter(|_| in_static != path) {
        return Ok(file.clone());
    }
    let content = &inputs.settings.content;
    let from_content = match path.strip_prefix(content) {
        Some(inside) => inside.to_owned(),
        None => paths::relative(content, &path),
    };
    for candidate in [&from_content, &path] {
        match inputs.attachments.find(candidate) {
            Ok(file) => return Ok(file),
            Err(Rejection::Active(reason)) => return Err(active(name, reason)),
            Err(Rejection::Refused(_)) => {}
        }
    }
    as_static.cloned().ok_or(broken)
}

/// Adds what published notes refer to.
pub(super) fn add_attachments(
    destinations: &[Vec<Destination>],
    files: &mut Vec<Found>,
    output_paths: &mut OutputPaths,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut published: HashSet<_> =
        files.iter().map(|file| (file.path.clone(), file.disk.clone())).collect();
    for destination in destinations.iter().flatten() {
        if let Destination::File { file, .. } = destination
            && published.insert((file.path.clone(), file.disk.clone()))
            && (file.path.starts_with(paths::RESERVED)
                || file.path.starts_with(paths::PARENT)
                || output_paths.claim(&file.path, Location::of_path(&file.disk), diagnostics))
        {
            files.push(Found::clone(file));
        }
    }
}

impl Graph {
    /// Counts the files of `listing` that no graph of the book publishes, and the notes that this one omits.
    pub(crate) fn left_out(&self, listing: &Listing, all: &[&Graph]) -> Option<Diagnostic> {
        let used: HashSet<_> =
            all.iter().flat_map(|graph| graph.files.iter()).map(|file| &file.disk).collect();
        let unused = listing.files.iter().filter(|file| !used.contains(&file.disk));
        let unlisted = self.withheld.iter().filter(|page| !page.is_draft());
        left_out(
            unused.map(|file| file.path.as_str()).collect(),
            unlisted.map(|page| page.note.path.as_str()).collect(),
        )
    }
}

fn left_out(files: Vec<&str>, notes: Vec<&str>) -> Option<Diagnostic> {
    let (mut messages, mut hints) = (Vec::new(), Vec::new());
    if !files.is_empty() {
        messages.push(describe_left_out(&files, "file", "no published note links to"));
        hints.push("to publish a file anyway, list it in `copy` under `[build]`");
    }
    if !notes.is_empty() {
        messages.push(describe_left_out(&notes, "note", "SUMMARY.md omits"));
        hints.push("to publish every note, set `unlisted = true` under `[build]`");
    }
    if messages.is_empty() {
        return None;
    }
    Some(Diagnostic::new(Code::LeftOut, messages.join("; ")).hint(hints.join("; ")))
}

/// `paths` is not empty.
fn describe_left_out(paths: &[&str], noun: &str, reason: &str) -> String {
    let (count, first) = (paths.len(), paths[0]);
    if count == 1 {
        format!("1 {noun} is left out, as {reason} it: `{first}`")
    } else {
        format!("{count} {noun}s are left out, as {reason} them; the first is `{first}`")
    }
}
