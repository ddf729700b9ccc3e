//! `show` adds the calls that a snippet makes to libraries.

use crate::traces::{blessed, book_of};

/// The arrows of the trace, without the bars that show how long a call lasts.
fn arrows(fence: &str, code: &str, show: &str) -> String {
    let mut lines = blessed(&book_of(fence, code, &format!("show=\"{show}\"")));
    lines.retain(|line| !line.starts_with("participant") && !line.starts_with("deactivate"));
    lines.join("; ").replace(">>+", ">>").replace(">>-", ">>").replace("--x-", "--x")
}

/// The arrows that are not replies.
fn calls(fence: &str, code: &str, show: &str) -> String {
    let arrows = arrows(fence, code, show);
    arrows.split("; ").filter(|arrow| !arrow.contains("-->>")).collect::<Vec<_>>().join("; ")
}

#[test]
fn a_rust_call_starts_after_its_arguments_and_holds_its_callbacks() {
    let code = r#"
struct Item;
impl Item { fn price(&self) -> u8 { "x".parse().unwrap() } }
let mut items = Vec::new();
items.push(items.len());
let _ = std::panic::catch_unwind(|| println!("{}", Item.price().min(1)));
"#;
    assert_eq!(
        arrows("rust", code, "library"),
        "main->>Vec: new(); Vec-->>main: Vec; main->>Vec: len(); Vec-->>main: usize; \
         main->>Vec: push(…); main->>panic: catch_unwind(…); panic->>Item: price(); \
         Item->>str: parse(); str-->>Item: Result; Item->>Result: unwrap(); Result--xItem: fails; \
         Item--xpanic: fails; panic-->>main: Result"
    );
}

#[test]
fn a_named_rust_call_is_found_behind_pointers_and_beside_a_namesake() {
    let code = r#"
use std::{cell::RefCell, rc::Rc};
struct Stack(Rc<RefCell<Vec<u8>>>);
impl Stack { fn push(&self, value: u8) { self.0.borrow_mut().push(value.min(2)) } }
let stack = Stack(Rc::default());
for value in 0..5 { stack.push(value) }
String::new().push('a');
"#;
    assert_eq!(
        calls("rust", code, "Vec.push"),
        "loop 5 times; main->>Stack: push(value); Stack->>Vec: push(…); end"
    );
}

#[test]
fn a_rust_method_of_the_snippet_is_never_taken_for_a_librarys() {
    let code = r#"
struct Count;
impl Count { const fn zero(&self) {} async fn later(&self) {} }
impl Iterator for Count { type Item = u8; fn next(&mut self) -> Option<u8> { None } }
struct Rows(Vec<&'static str>);
impl std::ops::Index<usize> for Rows {
    type Output = str;
    fn index(&self, at: usize) -> &str { self.0[at] }
}
fn helper() {}
helper();
Count.zero();
let _ = Count.later();
(&mut Count as &mut dyn Iterator<Item = u8>).next();
Count.peekable().next();
Rows(vec!["a"])[0].len();
"#;
    assert_eq!(
        calls("rust edition2021", code, "library"),
        "main->>Count: next(); main->>Count: peekable(); main->>Peekable: next(); \
         Peekable->>Count: next(); main->>Rows: index(at); main->>str: len()"
    );
}

#[test]
fn recording_keeps_rusts_inference_borrows_and_order_of_drops() {
    let code = r#"
#![deny(warnings)]
use std::fmt::Write;
const SECOND: std::time::Duration = std::time::Duration::from_secs(1);
struct Guard;
impl Guard { fn size(&self) -> usize { 1 } }
impl Drop for Guard { fn drop(&mut self) {} }
fn take(_: &u8) {}
fn add(to: &mut String, sign: Option<char>) -> Option<()> { to.push(sign?); Some(()) }
fn main() {
    take(&Box::new(1));
    let _promoted = [1, 2].iter();
    let _inferred: Box<dyn Fn(&str) -> usize> = Box::new(|text| text.len());
    let mut text = String::new();
    let borrowed = &mut text;
    let _ = std::mem::take(borrowed);
    add(borrowed, None);
    #[cfg(any())]
    text.missing();
    write!(text, "{}", SECOND.as_secs()).unwrap();
    text.reserve(Guard.size());
}
"#;
    assert_eq!(
        calls("rust edition2024", code, "library"),
        "main->>_Box: new(…); main->>array: iter(); main->>_Box: new(…); main->>String: new(); \
         main->>mem: take(…); main->>Duration: as_secs(); main->>Result: unwrap(); \
         main->>Guard: size(); main->>String: reserve(…); main->>Guard: drop()"
    );
}

#[test]
fn what_cannot_be_recorded_in_rust_is_refused() {
    // Nothing gives a type to the copy of the receiver.
    let untyped = "let _: u8 = Option::None.unwrap_or(1);\n\"a\".len();\n";
    let cases = [
        ("rust", untyped, "library", "name each call in `show`"),
        ("rust should_panic", "vec![\"a\"][1].len();\n", "library", "or the index before it"),
        ("rust", "vec![1].len();\n", "Vecc", "did you mean `Vec`?"),
    ];
    for (fence, code, show, advice) in cases {
        let book = book_of(fence, code, &format!("show={show}"));
        book.run(&["test", "--bless"]).expect(1).says("untraceable").says(advice).says("1 passed");
    }
    assert_eq!(calls("rust", untyped, "str.len"), "main->>str: len()");
}

#[test]
#[ignore = "needs a JDK"]
fn java_shows_written_calls_with_their_real_receivers_callbacks_and_exceptions() {
    let code = r#"
record Item(int weight) { void ship() {} }
class Cart {
    final List<Item> items = new ArrayList<>();
    void fill() {
        items.add(new Item(1));
        try {
            Set.of().clear();
        } catch (UnsupportedOperationException e) {
            items
                .forEach(item -> item.ship());
        }
        Runnable own = () -> { for (Item item : items) { Integer boxed = item.weight(); } };
        own.run();
        items.get(Math.min(0,
            1));
    }
}
new Cart().fill();
"#;
    assert_eq!(
        arrows("java", code, "library"),
        "main->>Cart: «create»; Cart->>ArrayList: «create»; main->>Cart: fill(); \
         Cart->>ArrayList: add(…); ArrayList-->>Cart: boolean; Cart->>Set: of(); Set-->>Cart: Set; \
         Cart->>Set: clear(); Set--xCart: fails; Cart->>ArrayList: forEach(…); \
         ArrayList->>Item: ship(); Cart->>Math: min(…); Math-->>Cart: int; \
         Cart->>ArrayList: get(…); ArrayList-->>Cart: Object"
    );
    assert_eq!(
        calls("java", code, "List.add"),
        "main->>Cart: fill(); Cart->>ArrayList: add(…); Cart->>Item: ship()"
    );
}

#[test]
#[ignore = "needs a JDK"]
fn java_shows_what_a_subclass_inherits_from_a_library() {
    let code = r#"
class Counting extends HashSet<String> {
    @Override public boolean add(String word) { return super.add(word); }
}
HashSet<String> words = new Counting();
words.addAll(List.of("a"));
words.add("b");
"#;
    assert_eq!(
        calls("java", code, "HashSet"),
        "main->>Counting: addAll(…); Counting->>Counting: add(word); \
         Counting->>Counting: HashSet.add(…); main->>Counting: add(word); \
         Counting->>Counting: HashSet.add(…)"
    );
}
