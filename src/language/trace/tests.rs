use super::{LibraryNames, Method, MethodKind, Options, Reading, read};

/// Calls are written `Type@object.method`, with those that they make in brackets.
/// A method's first letters give its kind: `get`, `new` or `eq`. One that ends in `?` has a result,
/// and `make` returns a new `A`. A type that starts with `+` is a library's, and is called as a `List`.
fn run(calls: &str, attributes: &[(&str, &str)], objects_move: bool) -> Result<String, String> {
    let (mut methods, mut log, mut open) = (Vec::<Method>::new(), String::new(), Vec::new());
    let mut thread = "main";
    let words: Vec<_> = calls.split_whitespace().collect();
    for (number, word) in words.iter().enumerate() {
        match *word {
            "(" => continue,
            "|" => thread = "2",
            ")" => log += &format!("<\t{}\t{thread}\treturned\n", open.pop().unwrap()),
            _ => {
                let (receiver, name) = word.split_once('.').unwrap();
                let (owner, object) = receiver.split_once('@').unwrap_or((receiver, "-"));
                if let Some(owner) = owner.strip_prefix('+') {
                    log += &format!("+\t{number}\t{thread}\t{object}\t{owner}\tList\t{name}\t0\n");
                } else {
                    let method = index_of(&mut methods, owner, name);
                    log += &format!(">\t{number}\t{thread}\t{method}\t{object}\t{owner}\n");
                }
                if words.get(number + 1) == Some(&"(") {
                    open.push(number);
                } else {
                    log += &format!("<\t{number}\t{thread}\treturned\n");
                }
            }
        }
    }
    let mut options = Options::default();
    for (key, value) in attributes {
        options.apply(key, Some(value)).unwrap();
    }
    let mut libraries = LibraryNames::default();
    loop {
        let reading = read(&log, methods.clone(), objects_move, &libraries, &options);
        match reading.map_err(|fault| fault.message)? {
            Reading::NeedsLibraries(names) => libraries = names,
            Reading::Diagram(text) => {
                return Ok(text.lines().skip(1).map(str::trim).collect::<Vec<_>>().join("; "));
            }
        }
    }
}

fn index_of(methods: &mut Vec<Method>, owner: &str, written: &str) -> usize {
    let name = written.trim_end_matches('?');
    if let Some(index) = methods.iter().position(|it| it.owner == owner && it.name == name) {
        return index;
    }
    let kind = match name {
        "get" => MethodKind::Accessor,
        "new" => MethodKind::Constructor,
        "eq" => MethodKind::Standard,
        _ => MethodKind::Ordinary,
    };
    let result = match name {
        "make" => Some("A".to_owned()),
        _ if written.ends_with('?') => Some("int".to_owned()),
        _ => None,
    };
    methods.push(Method {
        owner: owner.into(),
        name: name.into(),
        parameters: vec![],
        result,
        is_result_new: true,
        kind,
    });
    methods.len() - 1
}

fn trace(calls: &str, attributes: &[(&str, &str)]) -> String {
    run(calls, attributes, false).unwrap()
}

fn lifelines(calls: &str) -> usize {
    run(calls, &[], true).unwrap().matches("participant A").count().max(1)
}

#[test]
fn calls_nest_and_return() {
    assert_eq!(
        trace("A@1.f ( B@2.g? A@1.h? )", &[]),
        "main->>+A: f(); A->>+B: g(); B-->>-A: int; A->>A: h(); deactivate A"
    );
}

#[test]
fn objects_of_one_type_are_numbered() {
    assert_eq!(
        trace("A@7.f ( A@3.f )", &[]),
        "participant main; participant A1 as A 1; participant A2 as A 2; main->>+A1: f(); A1->>A2: f(); deactivate A1"
    );
    assert!(trace("R<m::Head>.f R<m::Body>.f", &[]).contains("participant RBody as R#lt;Body#gt;"));
    assert!(trace("Note@1.f Xml@2.f", &[]).ends_with("main->>_Note: f(); main->>_Xml: f()"));
}

#[test]
fn a_moved_object_keeps_its_lifeline() {
    assert_eq!(lifelines("A@1.f B@9.g ( A@2.f )"), 1);
    assert_eq!(lifelines("A@1.f A.with A@2.f"), 1);
    assert_eq!(lifelines("B@8.g ( A@1.f ) C@7.h ( B@9.g ( A@2.f ) )"), 1);
    assert_eq!(lifelines("A@1.f A@2.f"), 2);
    assert_eq!(lifelines("A@1.f B@9.g ( A@2.f ) A@1.f"), 2);
    assert_eq!(lifelines("A@1.f ( A@2.f )"), 2);
    assert_eq!(lifelines("B@9.g ( A@1.f A@2.f )"), 2);
}

#[test]
fn objects_that_may_share_an_address_share_a_lifeline() {
    assert_eq!(lifelines("B.make A@1.f B.make A@2.f A@1.f"), 2);
    let reused = run("B.make A@1.f B.make A@1.f A@2.f", &[], true).unwrap();
    assert_eq!(reused.matches("main->>eachA: f()").count(), 3, "{reused}");
}

#[test]
fn repetitions_fold_into_loops() {
    assert_eq!(trace(&"A@1.f ".repeat(2), &[]), "main->>A: f(); main->>A: f()");
    assert_eq!(
        trace(&("A@1.f B@2.g ".repeat(500) + "A@1.f"), &[]),
        "loop 500 times; main->>A: f(); main->>B: g(); end; main->>A: f()"
    );
    let over_objects: String = (0..40).map(|object| format!("A@{object}.f ( B@99.g ) ")).collect();
    assert!(trace(&over_objects, &[]).ends_with(
        "participant eachA as each A; participant B; loop 40 times; main->>+eachA: f(); eachA->>B: g(); deactivate eachA; end"
    ));
}

#[test]
fn the_author_narrows_and_widens() {
    let calls =
        "A.new ( A@1.init ) A@1.f ( A@1.get A@1.help ( B@2.g ( C@3.h ) ) A@1.eq ( C@3.h ) )";
    let called = |attributes: &[(&str, &str)]| {
        let text = trace(calls, attributes);
        let names = text.split([' ', ';']).filter_map(|word| word.strip_suffix("()"));
        names.collect::<Vec<_>>().join(" ")
    };
    assert_eq!(called(&[]), "f help g h");
    assert_eq!(called(&[("show", "constructors get")]), "new init f get help g h");
    assert_eq!(called(&[("show", "A::eq")]), "f help g h eq h");
    assert_eq!(called(&[("hide", "help")]), "f g h");
    assert_eq!(called(&[("hide", "B")]), "f help");
    assert_eq!(called(&[("depth", "2")]), "f help");
    assert_eq!(trace(calls, &[("only", "B.g")]), "A->>+B: g(); B->>C: h(); deactivate B");
}

#[test]
fn a_call_to_a_library_is_shown_if_it_is_named_and_else_passes_its_calls_on() {
    let calls = "A@1.f ( +Deck@2.sort ( B@3.g ) +Pile@4.f )";
    let shown = |names| trace(calls, &[("show", names)]);
    let sort = "A->>+Deck: sort(); Deck->>B: g(); deactivate Deck";
    for names in ["Deck", "sort", "Deck.sort", "List::sort", "Deck f"] {
        assert_eq!(shown(names), format!("main->>+A: f(); {sort}; deactivate A"));
    }
    assert_eq!(shown("library"), format!("main->>+A: f(); {sort}; A->>Pile: f(); deactivate A"));
    assert_eq!(shown("Pile"), "main->>+A: f(); A->>B: g(); A->>Pile: f(); deactivate A");
    assert_eq!(trace(calls, &[("show", "library"), ("only", "Pile")]), "A->>Pile: f()");
    assert!(run(calls, &[("show", "Pile.sort")], false).unwrap_err().contains("no `Pile.sort`"));
}

#[test]
fn a_library_that_passes_a_call_on_does_not_make_two_objects_one() {
    let text = run("A@1.f +Deck.each ( A@2.f )", &[("show", "library")], true).unwrap();
    assert!(text.contains("Deck->>A2: f()"), "{text}");
}

#[test]
fn a_constructor_that_calls_another_type_is_shown() {
    assert_eq!(trace("A.new ( B@1.g )", &[]), "main->>+A: new(); A->>B: g(); deactivate A");
}

#[test]
fn what_cannot_be_stable_or_read_is_refused() {
    let refusal = |calls: &str, attributes| run(calls, attributes, false).unwrap_err();
    assert!(refusal("A@1.f | B@2.g", &[]).contains("several threads"));
    assert_eq!(trace("A@1.f | B@2.g", &[("only", "B")]), "thread->>B: g()");
    assert!(refusal("A@1.get", &[]).contains("no call"));
    assert!(refusal("A@1.f", &[("hide", "g")]).contains("no type or method `g`"));
    let many: String = (0..61).map(|number| format!("A@1.m{number} ")).collect();
    assert!(refusal(&many, &[]).contains("61 calls"));
    let deep = "A@1.f ( ".repeat(5000) + &") ".repeat(5000);
    assert!(refusal(&deep, &[]).contains("nest more than"));
    assert_eq!(trace(&deep, &[("depth", "1")]), "main->>A: f()");
}
