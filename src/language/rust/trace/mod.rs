//! Makes a Rust program log its calls: each method starts with a guard, whose drop ends the call.
//!
//! The guard asks for the name of `Self`, which is the real receiver even in a trait's default method.

mod call_sites;
mod decoder;
mod names;
mod type_names;

use super::declarations::syntax::with_items;
use super::program::ROOT;
use crate::language::program::{Fault, Program};
use crate::language::trace::{
    Decoder, Insertions, Instrumented, LibraryNames, Method, MethodKind, refusal, simple_name,
};
use call_sites::CallSites;
use decoder::SiteDecoder;
use names::Names;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{
    Block, Expr, FnArg, ImplItem, ItemImpl, ItemTrait, ReturnType, Signature, Stmt, TraitItem,
};

const RECORDER: &str = "crate::patternbook_trace";
const STANDARD: &str = "AsMut AsRef Borrow BorrowMut Clone Debug Deref DerefMut Display Eq Hash Ord PartialEq PartialOrd";
/// A result is named after what these hold.
const POINTERS: [&str; 3] = ["Box<", "Rc<", "Arc<"];

pub(super) fn instrument(
    program: &Program,
    libraries: &LibraryNames,
) -> Result<Instrumented, Fault> {
    let (mut program, mut methods) = (program.clone(), Vec::new());
    let (mut names, mut sites) = (Names::default(), Vec::new());
    let mut recorder = include_str!("recorder.rs").to_owned();
    if !libraries.is_empty() {
        recorder += include_str!("site_recorder.rs");
        for file in &program.files {
            parsed(&file.text, |items| items.iter().for_each(|item| names.visit_item(item)))?;
        }
    }
    for file in &mut program.files {
        let code = &file.text;
        file.text = parsed(code, |items| {
            let mut visitor =
                File { code, methods: &mut methods, insertions: Insertions::default() };
            items.iter().for_each(|item| visitor.visit_item(item));
            let mut insertions = visitor.insertions;
            if !libraries.is_empty() {
                let mut visitor = CallSites {
                    code,
                    names: &names,
                    libraries,
                    sites: &mut sites,
                    insertions: &mut insertions,
                    wrappers: Vec::new(),
                };
                items.iter().for_each(|item| visitor.visit_item(item));
            }
            insertions.apply(code)
        })?;
    }
    let root = program.files.iter().position(|file| file.name == ROOT).unwrap_or(0);
    program.files[root].text +=
        &format!("\n#[allow(dead_code)]\nmod patternbook_trace {{\n{recorder}}}\n");
    let mut decoder: Option<Box<dyn Decoder>> = None;
    if !libraries.is_empty() {
        decoder = Some(Box::new(SiteDecoder { sites, names }));
    }
    // A `HashMap` of two entries has the same order in every second run, and a run costs little.
    Ok(Instrumented {
        program,
        methods,
        objects_move: true,
        runs: 12,
        libraries: libraries.clone(),
        decoder,
    })
}

fn parsed<T: Send>(code: &str, read: impl FnOnce(&[syn::Item]) -> T + Send) -> Result<T, Fault> {
    with_items(code, |items| Ok(read(items))).map_err(|error| {
        refusal(error.message, "simplify it, or remove `trace` and draw the diagram yourself")
    })
}

struct File<'a> {
    code: &'a str,
    methods: &'a mut Vec<Method>,
    insertions: Insertions,
}

impl<'ast> Visit<'ast> for File<'_> {
    fn visit_item_impl(&mut self, block: &'ast ItemImpl) {
        let owner = type_name(self.text(&block.self_ty));
        let implemented = block.trait_.as_ref().map(|(path, _)| simple_name(self.text(path)));
        for item in &block.items {
            if let ImplItem::Fn(method) = item {
                self.method(owner, implemented, &method.sig, &method.block);
            }
        }
        visit::visit_item_impl(self, block);
    }

    fn visit_item_trait(&mut self, declared: &'ast ItemTrait) {
        let name = self.text(&declared.ident);
        for item in &declared.items {
            if let TraitItem::Fn(method) = item
                && let Some(body) = &method.default
            {
                self.method(name, Some(name), &method.sig, body);
            }
        }
        visit::visit_item_trait(self, declared);
    }
}

impl<'a> File<'a> {
    fn method(
        &mut self,
        owner: &str,
        implemented: Option<&str>,
        signature: &Signature,
        body: &Block,
    ) {
        // A `const fn` may not write to a file, nor may the allocator that the recorder itself uses.
        if signature.constness.is_some() || implemented == Some("GlobalAlloc") {
            return;
        }
        let receiver = signature.receiver().map(|receiver| self.text(receiver));
        let written_result = match &signature.output {
            ReturnType::Type(_, result) => self.text(result),
            ReturnType::Default => "()",
        };
        let parameters = self.parameters(signature);
        let mut words = written_result.split(|c: char| !c.is_alphanumeric() && c != '_');
        let kind = if implemented.is_some_and(|name| STANDARD.split(' ').any(|it| it == name)) {
            MethodKind::Standard
        } else if receiver.is_none() && words.any(|word| word == "Self" || word == owner) {
            MethodKind::Constructor
        } else if implemented.is_none() && only_touches_a_field(body, &parameters) {
            MethodKind::Accessor
        } else {
            MethodKind::Ordinary
        };
        // A receiver that is passed by value has moved, so its address says nothing.
        let address = match receiver {
            Some(written) if written.contains(['&', '<']) => {
                format!("{RECORDER}::address::<Self>(&self)")
            }
            _ => "None".to_owned(),
        };
        // One that takes `self` and returns `Self` hands the same object on.
        let takes_self = receiver.is_some_and(|written| !written.contains('&'));
        let is_result_new = !takes_self
            && !written_result.starts_with(['&', '*'])
            && !written_result.contains("Rc<")
            && !written_result.contains("Arc<");
        let start = body.stmts.first().map_or(body.brace_token.span.close(), Spanned::span);
        self.insertions.add(
            start.byte_range().start,
            format!(
                "let _patternbook_call = {RECORDER}::enter::<Self>({}, {address}); ",
                self.methods.len()
            ),
        );
        self.methods.push(Method {
            owner: owner.to_owned(),
            name: self.text(&signature.ident).trim_start_matches("r#").to_owned(),
            parameters,
            result: Some(type_name(written_result).to_owned())
                .filter(|_| !matches!(written_result, "()" | "!")),
            is_result_new,
            kind,
        });
    }

    fn parameters(&self, signature: &Signature) -> Vec<String> {
        let mut names = Vec::new();
        for input in &signature.inputs {
            let FnArg::Typed(parameter) = input else { continue };
            let name = self.text(&parameter.pat).trim_start_matches("mut ").trim_start_matches('_');
            let is_plain =
                !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_');
            names.push(if is_plain { name } else { "_" }.to_owned());
        }
        names
    }

    fn text(&self, node: &impl Spanned) -> &'a str {
        self.code.get(node.span().byte_range()).unwrap_or("")
    }
}

/// `Shape` for `Box<dyn Shape + Send>`, and `Option` for `Option<u8>`.
fn type_name(written: &str) -> &str {
    let mut rest = written.trim_start_matches('&');
    while let Some(inner) = POINTERS.iter().find_map(|pointer| rest.strip_prefix(pointer)) {
        rest = inner;
    }
    let head = rest.split(['<', '>', '+', '(', '[']).next().unwrap_or("").trim_end();
    match (simple_name(head), rest[head.len()..].trim_start().chars().next()) {
        ("" | "mut", Some('(')) => "tuple",
        (_, Some('[')) if rest.contains(';') => "array",
        (_, Some('[')) => "slice",
        (name, _) => name,
    }
}

/// `self.field`, perhaps borrowed or cloned, or `self.field = parameter`.
fn only_touches_a_field(body: &Block, parameters: &[String]) -> bool {
    let [Stmt::Expr(expression, _)] = &body.stmts[..] else { return false };
    match (expression, parameters) {
        (Expr::Reference(borrow), []) => is_field(&borrow.expr),
        (Expr::MethodCall(call), []) => call.method == "clone" && is_field(&call.receiver),
        (Expr::Assign(set), [parameter]) => is_field(&set.left) && is_name(&set.right, parameter),
        (_, []) => is_field(expression),
        _ => false,
    }
}

fn is_field(expression: &Expr) -> bool {
    matches!(expression, Expr::Field(field) if is_name(&field.base, "self") || is_field(&field.base))
}

fn is_name(expression: &Expr, name: &str) -> bool {
    matches!(expression, Expr::Path(path) if path.path.is_ident(name))
}

#[cfg(test)]
mod tests {
    use super::type_name;

    #[test]
    fn a_result_is_named_in_one_word() {
        let cases = [
            ("Box<dyn shop::Shape + Send>", "Shape"),
            ("&'a mut Vec<u8>", "Vec"),
            ("impl Fn(u8) -> u8", "Fn"),
            ("(u8, u8)", "tuple"),
            ("&'a [u8]", "slice"),
            ("[u8; 2]", "array"),
            ("Self::Output", "Output"),
        ];
        for (written, name) in cases {
            assert_eq!(type_name(written), name);
        }
    }
}
