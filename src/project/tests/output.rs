use super::MemoryBook;
use crate::output::{CacheFile, FileCounts, Output};
use crate::project::Silent;
use crate::project::publish::publish;
use crate::render::Checked;
use std::path::Path;

/// Stages the book's site in `folder/site`, with a page cache beside it.
fn stage(book: &MemoryBook, folder: &Path) -> Output {
    let book = &book.project.book;
    let cache = CacheFile::new(folder, "pages");
    let output = Output::open(&folder.join("site"), false, Some(cache), || {}).unwrap();
    let renderers = book.renderers(&Checked::new()).unwrap();
    assert!(publish(book, &renderers, &output, None, &Silent).unwrap().is_empty());
    output
}

pub(super) fn build(book: &MemoryBook, folder: &Path) -> FileCounts {
    stage(book, folder).commit().unwrap()
}

#[test]
fn an_unchanged_page_is_not_rendered_again() {
    let folder = tempfile::tempdir().unwrap();
    let mut book = MemoryBook::new(&[("a.md", "One."), ("b.md", "Two."), ("c.md", "Three.")]);
    assert_eq!(build(&book, folder.path()).cached, 0);
    let all = build(&book, folder.path());
    assert!(all.written == 0 && all.cached >= 3, "{all:?}");
    book.set("a.md", Some("Uno."));
    assert_eq!(build(&book, folder.path()).cached, all.cached - 1);
}

#[test]
fn attachments_are_copied_and_removed_with_their_last_link() {
    let folder = tempfile::tempdir().unwrap();
    let mut book = MemoryBook::new(&[("a.md", "[x](data/x.txt)"), ("data/x.txt", "bytes")]);
    build(&book, folder.path());
    assert_eq!(std::fs::read(folder.path().join("site/data/x.txt")).unwrap(), b"bytes");
    book.set("a.md", Some("No link."));
    build(&book, folder.path());
    assert!(!folder.path().join("site/data").exists());
}

#[test]
fn nothing_changes_until_the_commit() {
    let folder = tempfile::tempdir().unwrap();
    let mut book = MemoryBook::new(&[("a.md", "Earlier.")]);
    build(&book, folder.path());
    book.set("a.md", Some("Later."));
    drop(stage(&book, folder.path()));
    let page = std::fs::read_to_string(folder.path().join("site/a.html")).unwrap();
    assert!(page.contains("Earlier.") && !page.contains("Later."));
}

#[test]
fn a_page_is_the_same_in_a_batch_of_any_size() {
    // Enough notes for batches of several pages, and some so large that a batch ends early.
    let mut files = Vec::new();
    for number in 0..40 * rayon::current_num_threads().max(2) {
        let words = if number < 6 { 120_000 } else { 3 };
        let text = format!("[First](n000.md) {}", format!("w{number} ").repeat(words * 2));
        files.push((format!("n{number:03}.md"), text));
    }
    let named: Vec<_> = files.iter().map(|(path, text)| (path.as_str(), text)).collect();
    let (book, folder) = (MemoryBook::new(&named), tempfile::tempdir().unwrap());
    build(&book, folder.path());
    for (path, _) in files {
        let page = path.replace(".md", ".html");
        let built = std::fs::read_to_string(folder.path().join("site").join(&page)).unwrap();
        assert!(built == book.page(&page), "{page}");
    }
}

#[test]
fn a_generated_file_that_was_changed_in_the_output_is_written_again() {
    let (book, folder) = (MemoryBook::new(&[("a.md", "One.")]), tempfile::tempdir().unwrap());
    build(&book, folder.path());
    let file = folder.path().join("site/graph.json");
    let bytes = std::fs::read(&file).unwrap();
    assert_eq!(build(&book, folder.path()).written, 0);
    std::fs::write(&file, "{}").unwrap();
    assert_eq!(build(&book, folder.path()).written, 1);
    assert_eq!(std::fs::read(&file).unwrap(), bytes);
}
