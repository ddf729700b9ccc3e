//! Jars, Maven, Cargo, and the code of the project that a book documents.

use crate::common::{Book, Run};
use crate::differential::jdk_tool;
use crate::{assert_verdicts_in, book_with, faults};
use std::process::Command;

const CART: &str = "package shop;\n\npublic class Cart {\n    static int secret = 3;\n\n    // ANCHOR: total\n    public static int total() {\n        return secret;\n    }\n    // ANCHOR_END: total\n}\n";

#[test]
#[ignore = "needs a JDK"]
fn jars_are_found_when_needed_and_a_changed_one_empties_the_cache() {
    let book = book_with(
        "[java]\nclasspath = [\"lib/*.jar\"]\n",
        &[
            ("content/plain.md", "```java\nint a;\n```\n"),
            (
                "content/user.md",
                "```java\nSystem.out.print(Answer.get());\n```\n```output\n1\n```\n",
            ),
            ("content/qualified.md", "```java\nnew com.example.Thing();\n```\n"),
            ("Thing.java", "package com.example;\npublic class Thing {}\n"),
        ],
    );
    book.run(&["test", "--filter", "plain"]).expect(0);
    book.run(&["test"]).expect(2).says("nothing is at `lib/*.jar`");
    for (answer, status, counts) in
        [(1, 0, "3 passed (1 cached)"), (2, 1, "2 passed (1 cached), 1 failed")]
    {
        book.write(
            "Answer.java",
            format!("public class Answer {{ public static int get() {{ return {answer}; }} }}"),
        );
        for (tool, arguments) in [
            ("javac", "-d classes Answer.java Thing.java"),
            ("jar", "-c -f lib/a.jar -C classes ."),
        ] {
            std::fs::create_dir_all(book.path("lib")).unwrap();
            Run::of(
                Command::new(jdk_tool(tool)).args(arguments.split(' ')).current_dir(book.root()),
            )
            .expect(0);
        }
        book.run(&["test"]).expect(status).says(counts);
    }
}

#[test]
#[ignore = "needs a JDK"]
fn a_java_project_is_called_and_its_regions_are_checked_in_their_file() {
    let book = book_with(
        "[java]\nsourcepath = [\"app\"]\n",
        &[
            ("app/shop/Cart.java", CART),
            ("app/shop/Till.java", "package shop;\npublic class Till {}\n"),
            ("content/region.md", "```java\n{{#include ../app/shop/Cart.java:total}}\n```\n"),
            (
                "content/call.md",
                "```java\npackage shop;\nSystem.out.print(Cart.secret);\n```\n```output\n3\n```\n",
            ),
            ("content/other.md", "```java\nnew shop.Till();\n```\n"),
        ],
    );
    book.run(&["test", "--report", "report.json"]).expect(0).says("3 passed");
    book.run(&["build", "--checked", "report.json"]).expect(0);
    let page = book.page("region.html");
    assert!(page.texts("pre")[0].starts_with("public static int total() {"));
    assert!(page.texts("[data-checked]")[0].ends_with("not run"));
    assert!(!book.read("book/region.html").contains("secret = 3"));

    book.write("content/traced.md", book.read("content/region.md") + "```mermaid trace\n```\n");
    book.run(&["test", "--filter", "traced"]).expect(1).says("project's file cannot be traced");
    book.remove("content/traced.md");

    book.write("app/shop/Cart.java", CART.replace("return secret", "return missing"));
    book.write("content/wrong.md", "```java compile_fail\nshop.Cart.total();\n```\n");
    let mut found = faults(&book);
    found.sort();
    assert_eq!(found, ["compile-error app/shop/Cart.java:8:16", "wrong-failure wrong.md:1:1"]);
    book.run(&["test", "--filter", "other"]).expect(0);
}

#[test]
#[ignore = "needs Maven"]
fn maven_is_asked_once_and_junit_tests_really_run() {
    let pom = include_str!("../../libraries/pom.xml");
    let book = book_with("[java]\npom = \"pom.xml\"\n", &[("pom.xml", pom)]);
    let junit = |flags: &str, code: &str| {
        format!(
            "```java {flags}\nimport org.junit.jupiter.api.*;\nimport static org.junit.jupiter.api.Assertions.*;\n{code}\n```\n"
        )
    };
    let contract = junit(
        "",
        "interface Contract { int n(); @Test default void isOne() { assertEquals(1, n()); } }",
    );
    assert_verdicts_in(
        &book,
        &[
            (
                &(junit(
                    "",
                    "class A { @Nested class B { @Test void a() { System.out.print(1); } } }",
                ) + "```output\n1\n```"),
                "",
            ),
            (&junit("", "@Test void adds() { assertEquals(1, 2); }"), "the test `adds()` fails"),
            (
                &(junit("should_panic", "class A { @Test void a() { fail(\"too late\"); } }")
                    + "```output\ntoo late\n```"),
                "",
            ),
            (
                &junit("", "class A { class B { @Test void a() {} } }"),
                "does not run the test `A$B.a`",
            ),
            (&junit("", "class A { @Test void a() { System.exit(0); } }"), "stopped before"),
            (
                &(contract
                    + "```java continued\nclass Two implements Contract { public int n() { return 2; } }\n```"),
                "isOne",
            ),
        ],
    );
    assert!(
        !book
            .run(&["test", "--filter", "0.md"])
            .expect(0)
            .says("1 cached")
            .stderr
            .contains("Maven")
    );
    book.write("pom.xml", pom.replace("<version>0</version>", ""));
    book.run(&["test", "--filter", "0.md"]).expect(2).says("'version' is missing");
    book.write("content/plain.md", "```java\nint a;\n```\n");
    book.run(&["test", "--filter", "plain"]).expect(0);
}

/// Prints whether its JVM took the classes of the libraries from our archive.
const USES_AN_ARCHIVE: &str = r#"
var options = java.lang.management.ManagementFactory.getRuntimeMXBean().getInputArguments();
System.out.print(options.toString().contains("SharedArchiveFile") && System.getProperty("java.vm.info").contains("sharing"));
"#;

#[test]
#[ignore = "needs Maven"]
fn verdicts_are_the_same_with_an_archive_of_the_libraries_classes() {
    let pom = include_str!("../../libraries/pom.xml");
    let book = book_with("[java]\npom = \"pom.xml\"\n", &[("pom.xml", pom)]);
    let program = |code: &str, output: &str| {
        format!(
            "```java\nimport com.fasterxml.jackson.databind.*;\nvar json = new ObjectMapper();\n{code}\n```\n```output\n{output}\n```"
        )
    };
    let test = |code: &str, output: &str| {
        format!(
            "```java\nimport org.junit.jupiter.api.*;\nclass A {{ @Test void a() {{ {code} }} }}\n```\n```output\n{output}\n```"
        )
    };
    // What the JVM that made an archive knew must not reach a later one.
    let own_folder = r#"var here = new java.io.File("").getAbsoluteFile();
        System.out.print(here.equals(new java.io.File(System.getProperty("user.home"))));"#;
    let class_path = r#"var path = System.getProperty("java.class.path");
        System.out.print(path.split(java.io.File.pathSeparator)[0].endsWith(".jar"));"#;
    let cases = [
        (
            program(
                "record R(int n) {}\nSystem.out.print(json.readValue(\"{\\\"n\\\":1}\", R.class));",
                "R[n=1]",
            ),
            "",
        ),
        (program("System.out.print(json.readTree(\"[1]\"));", "[2]"), "wrong-output"),
        (program("json.readTree(\"[\");", ""), "JsonEOFException"),
        (program("assert json == null;", ""), "AssertionError"),
        (program(own_folder, "true"), ""),
        (program(class_path, "false"), ""),
        (test("Assertions.assertAll(() -> System.out.print(1));", "1"), ""),
        (test("Assertions.assertEquals(1, 2);", ""), "the test `a()` fails"),
        (test("System.exit(0);", ""), "stopped before"),
        (test(own_folder, "true"), ""),
    ];
    let cases: Vec<_> = cases.iter().map(|(note, fault)| (note.as_str(), *fault)).collect();
    // The first run lists the classes, the second has made the archives by its end at the latest.
    for _ in 0..3 {
        assert_verdicts_in(&book, &cases);
        book.remove(".patternbook/passed-snippets");
    }
    let probes = [program(USES_AN_ARCHIVE, "true"), test(USES_AN_ARCHIVE, "true")];
    book.write("content/probes.md", probes.join("\n\n"));
    book.run(&["test", "--filter", "probes"]).expect(0).says("2 passed");
}

const LIBRARY: &str = "pub struct Cart;\n\nimpl Cart {\n    // ANCHOR: total\n    pub fn total(&self) -> u8 {\n        3\n    }\n    // ANCHOR_END: total\n}\n";

/// A book with a package that has a library, a binary, a macro and a renamed crate with a feature.
fn book_with_a_package() -> Book {
    let package = |name: &str, rest: &str| {
        format!("[package]\nname = \"{name}\"\nversion = \"0.0.0\"\nedition = \"2024\"\n{rest}")
    };
    let dependencies = "[workspace]\nexclude = [\"../money\"]\n\
        [dependencies]\ncash = { package = \"money\", path = \"../money\", features = [\"euro\"] }\n\
        [build-dependencies]\ncash = { package = \"money\", path = \"../money\" }\n\
        [dev-dependencies]\nmacros = { path = \"../macros\" }\n";
    book_with(
        "[rust]\nmanifest = \"app/Cargo.toml\"\n",
        &[
            ("app/Cargo.toml", &package("my-shop", dependencies)),
            ("app/build.rs", "fn main() {}\n"),
            ("app/src/lib.rs", LIBRARY),
            ("app/src/main.rs", "fn main() {\n    print!(\"{}\", my_shop::Cart.total());\n}\n"),
            ("money/Cargo.toml", &package("money", "[features]\neuro = []\n")),
            ("money/src/lib.rs", "#[cfg(feature = \"euro\")]\npub const SIGN: char = 'E';\n"),
            ("macros/Cargo.toml", &package("macros", "[lib]\nproc-macro = true\n")),
            (
                "macros/src/lib.rs",
                "use proc_macro::TokenStream;\n#[proc_macro]\npub fn one(_: TokenStream) -> TokenStream { \"1\".parse().unwrap() }\n",
            ),
            ("content/plain.md", "```rust\nlet a = u8::MAX;\n```\n"),
            (
                "content/money.md",
                "```rust\nprint!(\"{}{}\", cash::SIGN, macros::one!());\n```\n```output\nE1\n```\n",
            ),
            (
                "content/call.md",
                "```rust\nprint!(\"{}\", my_shop::Cart.total());\n```\n```output\n3\n```\n",
            ),
            ("content/region.md", "```rust\n{{#include ../app/src/lib.rs:total}}\n```\n"),
            (
                "content/binary.md",
                "```rust\n{{#include ../app/src/main.rs:2}}\n```\n```output\n3\n```\n",
            ),
        ],
    )
}

fn test_with_cargo(book: &Book, arguments: &[&str]) -> Run {
    let mut command = book.command(&["test"]);
    command
        .args(arguments)
        .env("CARGO_TARGET_DIR", book.path("target"))
        .env_remove("CARGO_BUILD_BUILD_DIR");
    Run::of(&mut command)
}

#[test]
fn cargo_gives_features_macros_and_the_packages_own_code() {
    let book = book_with_a_package();
    test_with_cargo(&book, &["--filter", "plain"]).expect(0);
    assert!(!book.has("target"));
    test_with_cargo(&book, &[]).expect(0).says("Compiling money").says("5 passed (1 cached)");
    test_with_cargo(&book, &[]).expect(0).says("5 passed (5 cached)");

    book.write("app/src/lib.rs", LIBRARY.replace('3', "4"));
    test_with_cargo(&book, &[]).expect(1).says("3 passed (2 cached), 2 failed");
    book.write("app/src/lib.rs", LIBRARY.replace('3', "missing"));
    test_with_cargo(&book, &[])
        .expect(1)
        .says("app/src/lib.rs:6:9")
        .says("2 passed (2 cached), 3 failed");

    book.write("app/src/lib.rs", LIBRARY);
    book.write("app/src/lost.rs", "not Rust\n");
    book.write("content/lost.md", "```rust\n{{#include ../app/src/lost.rs}}\n```\n");
    test_with_cargo(&book, &["--filter", "lost"]).expect(1).says("nothing compiles it");
    book.write("money/src/lib.rs", "not Rust\n");
    test_with_cargo(&book, &[]).expect(2).says("Cargo cannot build").says("not Rust");
}
