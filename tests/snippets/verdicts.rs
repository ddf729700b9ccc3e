//! A pass needs evidence: the code was compiled, its entry point ran, and a failure was its own.

use crate::common::{Book, Run};
use crate::{assert_verdicts, assert_verdicts_in, book_of_note, book_with};

const NOT_RUN: &str = "`main` that would not run";

#[test]
#[ignore = "needs a JDK"]
fn java_entry_points_run_or_fail_by_the_rules_of_the_release() {
    assert_verdicts(
        "",
        &[
            (
                "```java\nint n = 1;\nclass A { public static void main(String[] a) {} }\n```",
                NOT_RUN,
            ),
            ("```java\nclass A { public static void main(String[] a) {} }\nA.main(args);\n```", ""),
            ("```java\nclass A { void main() {} }\n```", "release = 25"),
            ("```java\nclass A { static void main(String[] a) {} }\n```", "release = 25"),
            ("```java\nclass A { public static void main() {} }\n```", "release = 25"),
            ("```java\nclass A { public void main(String[] a) {} }\n```", "release = 25"),
            ("```java\nclass A { public static int main(String[] a) { return 0; } }\n```", NOT_RUN),
            ("```java\nclass A { public static void main(String a) {} }\n```", NOT_RUN),
            ("```java\nstatic void main() { Path.of(\"a\"); }\n```", "release = 25"),
            ("```java\nvoid main() {}\n```", "release = 25"),
            (
                "```java release=25\nclass A { static class B { void main() { assert false; } } }\n```",
                "AssertionError",
            ),
            (
                "```java release=25\nclass A extends B {}\nclass B { void main() { IO.print(1); } }\n```\n```output\n1\n```",
                "",
            ),
            ("```java no_run\nclass A { void main() {} }\n```", ""),
            ("```java\nrecord Menu(String dish) { String main() { return dish; } }\n```", ""),
            ("```java\ninterface Program { void main(String[] a); }\n```", ""),
        ],
    );
}

#[test]
#[ignore = "needs a JDK"]
fn a_failure_on_any_java_thread_counts() {
    let thread = "var t = new Thread(() -> { assert 1 == 2 : \"unequal\"; });";
    let run = "t.start();\nt.join();";
    assert_verdicts(
        "",
        &[
            (&format!("```java\n{thread}\n{run}\n```"), "uncaught exception in thread"),
            (&format!("```java should_panic\n{thread}\n{run}\n```\n```output\nunequal\n```"), ""),
            (
                &format!(
                    "```java\n{thread}\nt.setUncaughtExceptionHandler((a, b) -> {{}});\n{run}\n```"
                ),
                "",
            ),
            (
                "```java\nThread.startVirtualThread(() -> { assert false; }).join();\n```",
                "AssertionError",
            ),
            ("```java\nSystem.err.println(\"Exception in thread \\\"a\\\" b\");\n```", ""),
        ],
    );
}

#[test]
#[ignore = "needs a JDK"]
fn java_errors_belong_to_their_block_and_hints_name_the_fix() {
    assert_verdicts(
        "",
        &[
            (
                "```java compile_fail\nclass A { Missing m; }\n```\n```java continued compile_fail\nint a;\n```",
                "not its own",
            ),
            (
                "```java\nclass A {}\n```\n```java continued compile_fail\nclass A { public static void main(String[] a) {} }\n```",
                "",
            ),
            ("```java\nint twice(int n) { return 2 * n; }\ntwice(1);\n```", "write `static`"),
            ("```java\nimport com.google.common.base.Joiner;\nJoiner.on(',');\n```", "`pom`"),
            ("```java release=11\nrecord R() {}\n```", "release = 16"),
            (
                "```java\nimport java.sql.*;\nList<Date> dates = List.of(Date.valueOf(\"2020-01-01\"));\n```",
                "",
            ),
            ("```java compile_fail\nint a = b;\n```\n```output\n```", "wrong-failure"),
            (
                "```java should_panic\nthrow new Error(\"full\");\n```\n```output\n...\n```",
                "wrong-failure",
            ),
        ],
    );
}

#[test]
fn rust_entry_points_and_tests_run() {
    assert_verdicts(
        "",
        &[
            ("```rust\nlet n = 1;\nfn main() { assert_eq!(1, 2); }\n```", NOT_RUN),
            (
                "```rust\nfn main() { print!(\"1\") }\nlet n = 1;\nmain();\n```\n```output\n1\n```",
                "",
            ),
            ("```rust\n#[test]\nfn adds() { let n: u8 = \"no\"; }\n```", "E0308"),
            (
                "```rust\nfn main() {}\n#[test]\nfn adds() { assert_eq!(1, 2) }\n```",
                "the test `adds` fails",
            ),
            ("```rust\n#[cfg(test)]\nmod tests { fn a() -> u8 {} }\n```", "E0308"),
            (
                "```rust\nfn one() -> u8 { 1 }\nprint!(\"{}\", one());\n#[test]\nfn a() { assert_eq!(one(), 1) }\n```\n```output\n1\n```",
                "",
            ),
            ("```rust\n#[test]\n#[should_panic]\nfn a() { panic!() }\n```", ""),
            (
                "```rust,test_harness\nfn main() { panic!(\"in main\") }\n#[test]\nfn a() {}\n```",
                "in main",
            ),
            ("```rust,test_harness\nfn a() {}\n```", "no test that runs"),
            ("```rust\n#[test]\nfn a() { std::process::exit(0) }\n```", "stopped before"),
            (
                "```rust,should_panic\n#![crate_name = \"demo\"]\nfn main() {}\n```",
                "unexpected-success",
            ),
            (
                "```rust,should_panic\n#![crate_type = \"lib\"]\nfn main() {}\n```",
                "unexpected-success",
            ),
            (
                "```rust\nlet _ = std::thread::spawn(|| assert_eq!(1, 2)).join();\n```",
                "another thread",
            ),
            ("```rust\nassert!(std::thread::spawn(|| assert_eq!(1, 2)).join().is_err());\n```", ""),
            ("```rust\nstruct A {};\nfn main() { panic!(\"ran\") }\n```", "panic: ran"),
        ],
    );
}

#[test]
fn rust_errors_belong_to_their_block() {
    assert_verdicts(
        "",
        &[
            (
                "```rust,compile_fail\nstruct A(Missing);\n```\n```rust,continued,compile_fail\nprintln!(\"fine\");\n```",
                "not its own",
            ),
            (
                "```rust,compile_fail\nstruct A(Missing);\n```\n```rust,continued,compile_fail,E0308\nlet a: u8 = ();\n```",
                "",
            ),
            (
                "```rust\nenum A { B }\nimpl A {}\n```\n```rust,continued,compile_fail\nstruct A;\nfn main() {}\n```",
                "",
            ),
            (
                "```rust,no_run\nlet a = [1, 2, 3];\nprintln!(\"{}\", a[5]);\n```",
                "will panic at runtime",
            ),
            (
                "```rust,compile_fail\nunsafe extern \"C\" { fn nowhere(); }\nunsafe { nowhere() }\n```",
                "",
            ),
            ("```rust\nuse serde::Serialize;\n```", "`manifest`"),
            ("```rust,compile_fail\nlet a = x;\n```\n```output\nx\n```", "wrong-failure"),
        ],
    );
}

#[test]
fn a_target_can_be_ignored_and_files_beside_the_note_can_be_embedded() {
    let book =
        book_with("", &[("content/near.txt", "near"), ("far.txt", "far"), (".secret", "hidden")]);
    let embeds = "```rust\nprint!(\"{} {}\", include_str!(\"near.txt\"), include_str!(\"../far.txt\"));\n```\n```output\nnear far\n```";
    let here = format!("```rust,ignore-{}\nnot Rust\n```", std::env::consts::ARCH);
    assert_verdicts_in(
        &book,
        &[
            (embeds, ""),
            ("```rust\ninclude_str!(\"../.secret\");\n```", "inside the book"),
            (&here, ""),
            ("```rust,ignore-no-such-target\nnot Rust\n```", "compile-error"),
        ],
    );
    book.write("far.txt", "changed");
    book.run(&["test", "--filter", "0.md"]).expect(1).says("near changed");
}

#[test]
fn a_draft_cannot_be_embedded() {
    let files = [
        ("draft.md", "---\ndraft: true\n---\nSecret"),
        ("open.md", "---\ndraft: false\n---\nOpen"),
    ];
    assert_verdicts_in(
        &book_with("", &files),
        &[
            ("```rust\ninclude_str!(\"../open.md\");\n```", ""),
            ("```rust\ninclude_str!(\"../draft.md\");\n```", "inside the book"),
        ],
    );
}

#[test]
fn an_empty_output_after_a_failure_is_blessed_with_the_whole_message() {
    let note = |error: &str, panic: &str| {
        format!(
            "```rust,compile_fail\nlet a: u8 = ();\n```\n```output\n{error}```\n```rust,should_panic\nassert_eq!(1, 2);\n```\n```output\n{panic}```\n"
        )
    };
    let book = book_of_note(&note("", "?\n"));
    book.run(&["test", "--bless"]).expect(0).says("2 blessed");
    let error = "error[E0308]: mismatched types\n  expected `u8`, found `()`\n";
    assert_eq!(
        book.read("content/a.md"),
        note(error, "assertion `left == right` failed\n  left: 1\n right: 2\n")
    );
    book.run(&["test"]).expect(0);
}

#[cfg(unix)]
mod tools {
    use super::*;
    use std::process::Command;

    /// Another process writes the script. If this one did, a child of another test could inherit
    /// the open file, and Linux refuses to run a file that is open for writing.
    fn script(book: &Book, path: &str, text: &str) {
        let source = format!("{path}.txt");
        book.write(&source, format!("#!/bin/sh\n{text}\n"));
        let mut install = Command::new("install");
        Run::of(install.args(["-m", "755", &source, path]).current_dir(book.root())).expect(0);
    }

    /// `test`, with the book's `bin` before the other programs.
    fn test_with_own_tools(book: &Book) -> Run {
        let path = format!("{}:{}", book.path("bin").display(), std::env::var("PATH").unwrap());
        Run::of(book.command(&["test"]).env("PATH", path))
    }

    #[test]
    fn a_fault_of_the_machine_is_no_verdict_and_is_not_cached() {
        let book = book_of_note("```rust,compile_fail\nlet valid = 1;\n```\n");
        for complaint in ["No space left on device", "cannot open crt1.o"] {
            script(&book, "bin/cc", &format!("echo 'ld: {complaint}' >&2; exit 1"));
            test_with_own_tools(&book).expect(2).says(complaint);
        }
        book.run(&["test"]).expect(1).says("but it compiles");
    }

    #[test]
    fn a_program_that_cannot_start_has_not_panicked() {
        let book = book_of_note("```rust,should_panic\nlet calm = 1;\n```\n");
        // This linker writes a file that cannot be run.
        script(&book, "bin/cc", "while [ \"$1\" != -o ]; do shift; done; : > \"$2\"");
        test_with_own_tools(&book).expect(2).says("cannot start a compiled block");
    }

    #[test]
    fn the_toolchain_is_chosen_in_the_books_folder() {
        let book = book_of_note("```rust\nlet a = 1;\n```\n");
        book.write("rust-toolchain.toml", "");
        // As rustup does, this shim chooses by the files in its working folder.
        script(
            &book,
            "bin/shim",
            "if [ -f rust-toolchain.toml ]; then echo 'rustc 1.40.0'; else exec rustc \"$@\"; fi",
        );
        let mut test = Command::new(env!("CARGO_BIN_EXE_patternbook"));
        test.args(["test", "site"]).current_dir(book.path("..")).env("RUSTC", "site/bin/shim");
        Run::of(&mut test).expect(2).says("is 1.40");
    }
}
