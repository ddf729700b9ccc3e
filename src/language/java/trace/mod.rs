//! Makes a Java program log its calls: each method's body goes into a `try` that tells the recorder.
//!
//! A debugger could do this without changing the source, but it needs a second JVM and a socket,
//! and it cannot tell an accessor from any other method.

pub(super) mod call_sites;

use super::declarations::syntax::parse;
use crate::language::program::{Fault, Program, ProgramFile};
use crate::language::trace::{
    Insertions, Instrumented, LibraryNames, Method, MethodKind, refusal, simple_name,
};
use tree_sitter::{Node, Tree};

const RECORDER: &str = "patternbook.trace.Recorder";
const LEAVE: &str = "} catch (java.lang.Throwable $failure) { $call.fail(); throw $failure; } \
    finally { $call.leave(); }";
const STANDARD: [&str; 5] = ["toString", "equals", "hashCode", "compareTo", "clone"];

pub(super) fn instrument(
    program: &Program,
    libraries: &LibraryNames,
) -> Result<Instrumented, Fault> {
    let (mut program, mut methods) = (program.clone(), Vec::new());
    for file in program.files.iter_mut().filter(|file| file.name != "module-info.java") {
        file.text = instrument_file(&file.text, &mut methods)?;
    }
    let recorder = include_str!("Recorder.java");
    program.files.push(ProgramFile::generated("patternbook/trace/Recorder.java", recorder));
    if !libraries.is_empty() {
        let source = include_str!("LibraryCall.java");
        program.files.push(ProgramFile::generated("patternbook/trace/LibraryCall.java", source));
        methods.push(nameless_constructor(""));
    }
    let libraries = libraries.clone();
    Ok(Instrumented { program, methods, objects_move: false, runs: 3, libraries, decoder: None })
}

fn syntax_tree(code: &str) -> Option<Tree> {
    // The grammar lacks module imports. Blanking the word keeps every offset.
    let tree = parse(&code.replace("import module ", "import        ")).ok();
    tree.filter(|tree| !tree.root_node().has_error())
}

fn nameless_constructor(owner: &str) -> Method {
    Method {
        owner: owner.to_owned(),
        name: String::new(),
        parameters: Vec::new(),
        result: None,
        is_result_new: false,
        kind: MethodKind::Constructor,
    }
}

fn instrument_file(code: &str, methods: &mut Vec<Method>) -> Result<String, Fault> {
    let Some(tree) = syntax_tree(code) else {
        return Err(refusal(
            "the snippet has Java syntax that the tracer cannot read",
            "write it without the newest features, or remove `trace` and draw the diagram yourself",
        ));
    };
    let nodes = descendants(tree.root_node());
    let mut file =
        File { code, methods, abstract_names: Vec::new(), insertions: Insertions::default() };
    for node in nodes.iter().filter(|node| node.kind() == "method_declaration") {
        if node.child_by_field_name("body").is_none() {
            file.abstract_names.push(file.field(*node, "name"));
        }
    }
    for node in nodes {
        match node.kind() {
            "method_declaration" => file.method(node),
            "constructor_declaration" | "compact_constructor_declaration" => file.constructor(node),
            "class_declaration" | "record_declaration" => file.implicit_constructor(node),
            _ => {}
        }
    }
    Ok(file.insertions.apply(code))
}

fn children(node: Node) -> Vec<Node> {
    node.named_children(&mut node.walk()).filter(|child| !child.is_extra()).collect()
}

fn descendants(root: Node) -> Vec<Node> {
    let (mut all, mut waiting) = (Vec::new(), vec![root]);
    while let Some(node) = waiting.pop() {
        all.push(node);
        waiting.extend(children(node).into_iter().rev());
    }
    all
}

struct File<'a> {
    code: &'a str,
    methods: &'a mut Vec<Method>,
    /// The methods that some interface or abstract class declares.
    abstract_names: Vec<&'a str>,
    insertions: Insertions,
}

impl<'a> File<'a> {
    fn method(&mut self, node: Node) {
        let Some(body) = node.child_by_field_name("body") else { return };
        let is_static = self.has_modifier(node, "static");
        if self.is_part_of_main(node, is_static) {
            return;
        }
        let (owner, name) = (self.owner(node), self.field(node, "name"));
        let parameters = self.parameters(node);
        let result = Some(simple_name(self.field(node, "type"))).filter(|result| *result != "void");
        let overrides = self.has_modifier(node, "@Override") || self.abstract_names.contains(&name);
        let kind = if is_static && result == Some(owner) {
            MethodKind::Constructor
        } else if STANDARD.contains(&name) {
            MethodKind::Standard
        } else if !overrides && self.only_touches_a_field(body, &parameters) {
            MethodKind::Accessor
        } else {
            MethodKind::Ordinary
        };
        let (owner, name, result) = (owner.to_owned(), name.to_owned(), result.map(str::to_owned));
        let enter = self.enter(
            Method { owner, name, parameters, result, is_result_new: false, kind },
            is_static,
        );
        self.wrap(body, body.start_byte() + 1, &enter);
    }

    fn constructor(&mut self, node: Node) {
        let Some(body) = node.child_by_field_name("body") else { return };
        // Until `this(…)` or `super(…)` has returned, there is no object.
        let first =
            children(body).into_iter().find(|it| it.kind() == "explicit_constructor_invocation");
        let enter = self.enter_constructor(self.field(node, "name"));
        self.wrap(body, first.map_or(body.start_byte() + 1, |call| call.end_byte()), &enter);
    }

    fn implicit_constructor(&mut self, node: Node) {
        let Some(body) = node.child_by_field_name("body") else { return };
        if children(body).iter().any(|member| member.kind().ends_with("constructor_declaration")) {
            return;
        }
        let name = self.field(node, "name");
        let enter = self.enter_constructor(name);
        // A record may have a compact constructor, but no initialiser.
        let head = if node.kind() == "record_declaration" {
            format!("public {name}")
        } else {
            String::new()
        };
        self.insertions.add(body.start_byte() + 1, format!("{head} {{ {enter}.leave(); }}"));
    }

    fn enter_constructor(&mut self, owner: &str) -> String {
        self.enter(nameless_constructor(owner), false)
    }

    /// The expression that starts a call.
    fn enter(&mut self, method: Method, is_static: bool) -> String {
        self.methods.push(method);
        let receiver = if is_static { "null" } else { "this" };
        format!("{RECORDER}.enter({}, {receiver})", self.methods.len() - 1)
    }

    fn wrap(&mut self, body: Node, start: usize, enter: &str) {
        self.insertions.add(start, format!("{RECORDER} $call = {enter}; try {{"));
        self.insertions.add(body.end_byte() - 1, LEAVE);
    }

    /// `main` and the helpers beside it are the caller of the diagram, and not one of its objects.
    fn is_part_of_main(&self, method: Node, is_static: bool) -> bool {
        let Some(members) = method.parent().filter(|parent| parent.kind() != "program") else {
            return true;
        };
        children(members).into_iter().any(|member| {
            member.kind() == "method_declaration"
                && self.field(member, "name") == "main"
                && (is_static || !self.has_modifier(member, "static"))
        })
    }

    fn owner(&self, member: Node) -> &'a str {
        for outer in std::iter::successors(member.parent(), Node::parent) {
            match outer.kind() {
                "object_creation_expression" => return simple_name(self.field(outer, "type")),
                "class_declaration"
                | "interface_declaration"
                | "record_declaration"
                | "enum_declaration" => return self.field(outer, "name"),
                _ => {}
            }
        }
        ""
    }

    fn parameters(&self, method: Node) -> Vec<String> {
        let all = method.child_by_field_name("parameters").map(children).unwrap_or_default();
        let mut names = Vec::new();
        for parameter in all.into_iter().filter(|it| it.kind() != "receiver_parameter") {
            let name = parameter.child_by_field_name("name").or(children(parameter).pop());
            names.extend(name.map(|name| self.text(name).to_owned()));
        }
        names
    }

    /// `return field;` or `this.field = parameter;`.
    fn only_touches_a_field(&self, body: Node, parameters: &[String]) -> bool {
        let [statement] = children(body)[..] else { return false };
        let [expression] = children(statement)[..] else { return false };
        let is_field = |text: &str| {
            let name = text.strip_prefix("this.").unwrap_or(text);
            name.starts_with(char::is_alphabetic)
                && name.chars().all(|c| c.is_alphanumeric() || c == '_')
                && !["true", "false", "null", "this"].contains(&name)
        };
        match (statement.kind(), parameters) {
            ("return_statement", []) => is_field(self.text(expression)),
            ("expression_statement", [parameter]) => {
                self.field(expression, "operator") == "="
                    && is_field(self.field(expression, "left"))
                    && self.field(expression, "right") == parameter
            }
            _ => false,
        }
    }

    fn has_modifier(&self, declaration: Node, modifier: &str) -> bool {
        let modifiers = children(declaration).into_iter().find(|it| it.kind() == "modifiers");
        modifiers.is_some_and(|all| self.text(all).split_whitespace().any(|word| word == modifier))
    }

    fn field(&self, node: Node, name: &str) -> &'a str {
        node.child_by_field_name(name).map_or("", |child| self.text(child))
    }

    fn text(&self, node: Node) -> &'a str {
        &self.code[node.byte_range()]
    }
}
