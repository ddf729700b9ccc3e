use super::MemoryBook;
use crate::output::{CacheFile, FileCounts, Output};
use crate::project::Silent;
use crate::project::publish::publish;
use crate::render::{Checked, Sink};
use std::cell::RefCell;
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

#[derive(Default)]
struct Pages(RefCell<Vec<(String, Vec<u8>)>>);

impl Sink for Pages {
    fn keeps(&self, _: &str, _: u64) -> bool {
        false
    }

    fn put(&self, path: &str, bytes: &[u8], _: Option<u64>) {
        self.0.borrow_mut().push((path.to_owned(), bytes.to_vec()));
    }
}

#[test]
fn a_page_is_the_same_in_a_batch_of_any_size() {
    // Any two of the large notes exceed the bytes that may wait, so their batch ends early.
    let mut files = Vec::new();
    for (number, words) in [3, 240_000, 240_000, 3, 240_000, 240_000, 3].into_iter().enumerate() {
        let text = format!("[First](n0.md) {}", format!("w{number} ").repeat(words));
        files.push((format!("n{number}.md"), text));
    }
    let named: Vec<_> = files.iter().map(|(path, text)| (path.as_str(), text)).collect();
    let book = MemoryBook::new(&named);
    let renderer = &book.project.book.renderers(&Checked::new()).unwrap()[0];
    let mut plan = renderer.plan();
    plan.retain(|(_, route)| route.is_page());
    for size in [1, 3, plan.len()] {
        let pages = Pages::default();
        for batch in plan.chunks(size) {
            assert!(renderer.render_batch(batch, &pages).is_empty());
        }
        let pages = pages.0.into_inner();
        assert_eq!(pages.len(), plan.len());
        for ((path, bytes), (planned, _)) in pages.iter().zip(&plan) {
            assert_eq!(path, planned);
            assert!(bytes == book.page(path).as_bytes(), "{path} in batches of {size}");
        }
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
