//! `test` records a snippet's calls, and holds its `mermaid trace` block to them.

use crate::common::Book;

pub(crate) fn book_of(fence: &str, code: &str, attributes: &str) -> Book {
    let note = format!("```{fence}\n{code}```\n\n```mermaid trace {attributes}\n```\n");
    book_of_note(&note)
}

/// No run reaches this time limit, however slow the machine is.
fn book_of_note(note: &str) -> Book {
    Book::configured("[test]\ntimeout = 600\n", &[("content/a.md", note)])
}

/// The lines of the first trace, after `sequenceDiagram`.
pub(crate) fn blessed(book: &Book) -> Vec<String> {
    book.run(&["test", "--bless"]).expect(0);
    assert!(!book.build().stderr.contains("bad-mermaid"));
    let note = book.read("content/a.md");
    let lines = note.split_once("sequenceDiagram\n").unwrap().1.lines();
    lines.take_while(|line| *line != "```").map(|line| line.trim().to_owned()).collect()
}

const RUST: &str = r#"
trait Step {
    fn run(&self, amount: u32) -> u32;
    fn twice(&self) { self.run(1); }
}
struct Last;
impl Step for Last {
    fn run(&self, amount: u32) -> u32 { amount }
}
struct Fee { fee: u32, next: Box<dyn Step> }
impl Fee {
    const FREE: u32 = Self::zero();
    const fn zero() -> u32 { 0 }
    fn new(next: Box<dyn Step>) -> Box<Self> { Box::new(Self { fee: Self::FREE, next }) }
    fn fee(&self) -> u32 { self.fee }
}
impl Step for Fee {
    fn run(&self, amount: u32) -> u32 { self.next.run(amount + self.fee()) }
}
let step: Box<dyn Step> = Fee::new(Fee::new(Box::new(Last)));
step.twice();
"#;

const JAVA: &str = r#"
interface Step {
    int run(int amount);
    default void twice() { run(1); }
}
record Last() implements Step {
    public int run(int amount) { return amount; }
}
final class Fee implements Step {
    private final int fee;
    private final Step next;
    Fee(Step next) { this(0, next); }
    Fee(int fee, Step next) { this.fee = fee; this.next = next; }
    int fee() { return fee; }
    public int run(int amount) { return next.run(amount + fee()); }
}
Step step = new Fee(new Fee(new Last()));
step.twice();
"#;

fn chain(result: &str) -> Vec<String> {
    let text = "participant main; participant Fee1 as Fee 1; participant Fee2 as Fee 2; participant Last; \
        main->>+Fee1: twice(); Fee1->>+Fee1: run(amount); Fee1->>+Fee2: run(amount); \
        Fee2->>+Last: run(amount); Last-->>-Fee2: T; Fee2-->>-Fee1: T; deactivate Fee1; deactivate Fee1";
    text.split("; ").map(|line| line.replace(": T", &format!(": {result}"))).collect()
}

#[test]
fn a_rust_trace_is_recorded_marked_and_held_to_its_code() {
    let book = book_of("rust", RUST, "");
    book.run(&["test"]).expect(1).says("has not been recorded yet");
    assert_eq!(blessed(&book), chain("u32"));

    let marks = || {
        book.run(&["build", "--checked", "report.json"]).expect(0);
        let page = book.page("a.html");
        [".code-head [data-checked]", ".code-trace [data-checked]"].map(|it| page.texts(it).len())
    };
    book.run(&["test", "--report", "report.json"]).expect(0);
    assert_eq!(marks(), [1, 1]);
    let note = book.read("content/a.md");
    book.write("content/a.md", note.replace("Fee1: twice()", "Fee1: thrice()"));
    assert_eq!(marks(), [1, 0]);

    book.write("content/a.md", note.replace("step.twice();", "step.run(1);"));
    let run = book.run(&["test", "--report", "report.json"]).expect(1).says("wrong-trace");
    run.says("-    main->>+Fee1: twice()").says("+    main->>+Fee1: run(amount)");
    assert_eq!(marks(), [1, 0]);
}

#[test]
#[ignore = "needs a JDK"]
fn a_java_trace_is_recorded_and_held_to_its_code() {
    let book = book_of("java", JAVA, "");
    assert_eq!(blessed(&book), chain("int"));
    book.write("content/a.md", book.read("content/a.md").replace("step.twice();", "step.run(1);"));
    book.run(&["test"]).expect(1).says("wrong-trace").says("+    main->>+Fee1: run(amount)");
}

#[test]
#[ignore = "needs a JDK"]
fn java_constructors_constants_super_calls_and_exceptions_are_shown() {
    let code = r#"
enum Op { ADD { void apply() {} }; abstract void apply(); }
class Base { void go() { throw new IllegalStateException(); } }
class Child extends Base {
    @Override void go() { Op.ADD.apply(); super.go(); }
}
new Runnable() { public void run() { new Child().go(); } }.run();
"#;
    let lines = blessed(&book_of("java should_panic", code, "show=Child"));
    assert_eq!(
        lines[1..].join("; "),
        "participant anonymousRunnable as anonymous Runnable; participant Child; participant OpADD as Op.ADD; \
         main->>+anonymousRunnable: run(); anonymousRunnable->>Child: «create»; anonymousRunnable->>+Child: go(); \
         Child->>OpADD: apply(); Child->>+Child: Base.go(); Child--x-Child: fails; \
         Child--x-anonymousRunnable: fails; anonymousRunnable--x-main: fails"
    );
}

#[test]
fn output_and_trace_are_blessed_together_after_a_chain() {
    let note = "```rust edition2015\nstruct A;\nimpl A { fn say(&self) { println!(\"a\"); } }\n```\n\n\
        ```rust continued edition2015\nfor _ in 0..3 { A.say(); }\n```\n\n```output\n```\n\n```mermaid trace\n```\n";
    let book = book_of_note(note);
    assert_eq!(blessed(&book), ["loop 3 times", "main->>A: say()", "end"]);
    assert!(book.read("content/a.md").contains("```output\na\na\na\n```"));
}

#[test]
fn a_trace_that_cannot_be_stable_is_refused_and_its_snippet_passes() {
    let types = "struct A;\nimpl A { fn f(&self) {} fn g(&self) {} }\n";
    let cases = [
        ("A.f(); std::thread::spawn(|| A.g()).join().unwrap();\n", "several threads"),
        (
            "if std::env::current_dir().unwrap().ends_with(\"work-0\") { A.f() } else { A.g() }\n",
            "differ from run to run",
        ),
    ];
    for (code, reason) in cases {
        let book = book_of("rust", &format!("{types}{code}"), "");
        let before = book.read("content/a.md");
        book.run(&["test", "--bless"]).expect(1).says("untraceable").says(reason).says("1 passed");
        assert_eq!(book.read("content/a.md"), before);
    }
}

#[test]
fn the_trace_of_a_failing_snippet_adds_no_fault() {
    let run =
        book_of("rust", "let a: u8 = \"\";\n", "").run(&["test", "--format", "json"]).expect(1);
    let codes: Vec<_> = run.diagnostics().iter().map(|found| found["code"].clone()).collect();
    assert_eq!(codes, ["compile-error"]);
}

#[test]
fn a_recorded_trace_is_ignored_on_every_run_while_its_snippet_fails() {
    let book = book_of("rust", "struct A;\nimpl A { fn f(&self) {} }\nA.f();\n", "");
    blessed(&book);
    book.write(
        "content/a.md",
        book.read("content/a.md").replace("```rust", "```rust should_panic"),
    );
    for _ in 0..2 {
        book.run(&["test"]).expect(1).says("0 passed, 1 failed, 1 ignored");
    }
}

#[test]
fn a_trace_may_follow_a_module_that_has_a_main_of_its_own() {
    let book = book_of_note(
        "```rust file=main.rs\nmod a;\nfn main() { a::main() }\n```\n\
         ```rust continued file=a.rs\nstruct A;\nimpl A { fn f(&self) {} }\npub fn main() { A.f() }\n```\n\
         ```output\n```\n```mermaid trace\n```\n",
    );
    assert_eq!(blessed(&book), ["main->>A: f()"]);
}
