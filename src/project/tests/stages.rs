use super::MemoryBook;

#[test]
fn the_graph_joins_links_and_relations_from_both_ends() {
    let book = MemoryBook::new(&[
        ("a.md", "---\nrelations:\n  solves: c\n---\nSee [b](sub/b.md) and ![x](x.png)."),
        ("sub/b.md", "# Bee"),
        ("c.md", "[[Bee]]"),
        ("x.png", ""),
        ("unused.png", ""),
    ]);
    let graph = book.graph();
    let [a, b, c] = ["a.md", "sub/b.md", "c.md"].map(|path| graph.page_at(path).unwrap());
    let backlinks: Vec<_> = graph.neighbours.backlinks[b].iter().map(|link| link.from).collect();
    assert_eq!(backlinks, [a, c]);
    let end = graph.relations.of_page[c][0];
    assert_eq!((end.other, end.is_inverse), (a, true));
    assert_eq!(graph.files.iter().map(|file| &file.path).collect::<Vec<_>>(), ["x.png"]);
}

#[test]
fn drafts_and_excluded_files_stay_out_of_the_graph() {
    let book = MemoryBook::new(&[
        ("book.toml", "[build]\nexclude = ['private']"),
        ("content/a.md", "[[d]] [p](private/p.md)\n\n{{#include d.md}}"),
        ("content/d.md", "---\ndraft: true\n---\nSecret"),
        ("content/private/p.md", "Secret"),
    ]);
    assert_eq!(book.project.note_count(), 1);
    assert_eq!(book.faults(), ["draft-link 1:3", "broken-link 1:11", "bad-include 3:12"]);
}

#[test]
fn a_page_is_rendered_through_the_books_own_template() {
    let book = MemoryBook::new(&[
        ("a.md", "# One & two\n\n*Text*"),
        ("themes/default/templates/note.html", "{{ note.title }}|{{ note.body | safe }}"),
    ]);
    let page = book.page("a.html");
    assert!(page.starts_with("One &amp; two|") && page.contains("<em>Text</em>"), "{page}");
}

#[test]
fn an_update_follows_edits_additions_removals_and_includes() {
    let mut book = MemoryBook::new(&[("a.md", "[[b]] {{#include part.txt}}"), ("part.txt", "old")]);
    assert_eq!(book.faults(), ["broken-link 1:3"]);
    assert!(book.set("b.md", Some("Bee")));
    assert!(book.faults().is_empty());
    assert!(!book.set("b.md", Some("Bee")));
    assert!(book.set("part.txt", Some("brand-new")));
    assert!(book.page("a.html").contains("brand-new"));
    assert!(book.set("b.md", None));
    assert_eq!(book.faults(), ["broken-link 1:3"]);
}

#[test]
fn references_of_every_kind_are_listed_as_written() {
    let book = MemoryBook::new(&[
        ("SUMMARY.md", "- [A](a.md)\n- [B](./b.md)"),
        (
            "a.md",
            "---\nrelations: {uses: Bee}\nreading-path: [b]\n---\n[x][r] [y][r] ![[b#Part]]\n\n{{#include b.md:3}}\n\n[r]: b.html",
        ),
        ("b.md", "# Bee\n## Part\nText"),
    ]);
    let references = book.project.references("b.md").unwrap();
    let written: Vec<_> = references.iter().map(|location| location.text()).collect();
    assert_eq!(written, ["./b.md", "Bee", "b", "b#Part", "b.md", "b.html"]);
    assert!(book.project.references("c.md").is_err());
}

#[test]
fn an_open_quote_or_bracket_is_blamed_on_its_own_line() {
    for (matter, fault) in [
        ("tags: [a, b\naliases: [c]", "2:7"),
        ("title: \"Visitor\nsummary: \"Two\"", "2:8"),
        ("title: 'Visitor\nkind: x\nsummary: It's", "2:8"),
        ("kind: x\nrelations:\n  uses: {a: b\n  solves: {c: d}", "4:9"),
        ("aliases:\n  - \"one\n  - \"two\"", "3:5"),
        ("summary: |\n  a: [b\ntags: [a,\n  b]\ntitle: a: b", "6:9"),
    ] {
        let book = MemoryBook::new(&[("a.md", format!("---\n{matter}\n---\n"))]);
        assert_eq!(book.faults(), [format!("bad-front-matter {fault}")], "{matter}");
    }
}

#[test]
fn valid_yaml_means_what_yaml_says_where_no_text_is_meant() {
    let matter = "draft: #todo\norder: #later\ndate: &day 2025-01-02\nrelations: #none\ntags: #java\ntitle: &str";
    let book = MemoryBook::new(&[("a.md", format!("---\n{matter}\n---\n"))]);
    assert_eq!(book.faults(), [""; 0]);
    let meta = &book.graph().pages[0].note.meta;
    assert_eq!((meta.title.as_deref(), &*meta.tags[0].text), (Some("&str"), "java"));
    assert!(meta.date.is_some() && meta.order.is_none());
}

#[test]
fn a_template_of_the_book_gets_the_rows_of_every_list() {
    let template = "{{ nav | length }} {{ note['back' ~ 'links'][0].title }} \
        {{ note.related[0].title }} {{ note.relations[0].entries[0].title }} \
        {{ note.backlink_items | safe }}";
    let book = MemoryBook::new(&[
        ("book.toml", "[book]\nsrc = \"notes\"\n"),
        ("notes/a.md", "---\ntags: [t]\nrelations:\n  uses:\n    b: Why.\n---\n"),
        ("notes/b.md", "# Used"),
        ("notes/c.md", "# Linking\n\nSee [\"it\" & more](a.md)."),
        ("notes/d.md", "---\ntags: [t]\n---\n# Tagged"),
        ("themes/default/templates/note.html", template),
    ]);
    let page = book.page("a.html");
    assert!(page.starts_with("4 Linking Tagged Used <li><a "), "{page}");
    assert!(page.ends_with("<p>See <mark>\"it\" &amp; more</mark>.</p>"), "{page}");
}
