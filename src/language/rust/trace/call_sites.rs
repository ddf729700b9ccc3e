//! Makes each written call log its target's type, its start and its end.
//!
//! The call itself stays as it is, so rustc resolves it, borrows for it and drops its temporaries
//! as before. Only values are passed through functions, and a place never is, since that would move
//! it. With the recorder's path left out, `list.push(f())` becomes:
//!
//! ```text
//! site(0).on(TYPE OF list).end(list.push(start_after(0, f())))
//! ```

use super::RECORDER;
use super::names::Names;
use crate::language::trace::{Insertions, LibraryNames};
use proc_macro2::TokenTree;
use std::ops::Range;
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Expr, ExprCall, ExprMethodCall, Token, UnOp};

/// These take expressions. What any other macro does with its tokens is not known.
const MACROS: &str = "assert assert_eq assert_ne dbg debug_assert debug_assert_eq debug_assert_ne \
    eprint eprintln format format_args matches panic print println todo unimplemented unreachable \
    vec write writeln";

/// A call in the source. The log refers to it by its index.
pub(super) struct Site {
    pub name: String,
    pub arguments: usize,
    /// It calls a path, so its target is a function and not a receiver.
    pub is_path: bool,
    /// Its start is logged before its receiver is indexed, since no code can stand between the two.
    pub indexes_after_start: bool,
}

pub(super) struct CallSites<'a> {
    pub code: &'a str,
    pub names: &'a Names,
    pub libraries: &'a LibraryNames,
    pub sites: &'a mut Vec<Site>,
    pub insertions: &'a mut Insertions,
    /// Text to put around an expression that has not been visited yet, outermost first.
    pub wrappers: Vec<Wrapper>,
}

pub(super) struct Wrapper {
    bytes: Range<usize>,
    before: String,
    after: &'static str,
}

impl<'ast> Visit<'ast> for CallSites<'_> {
    fn visit_expr(&mut self, expression: &'ast Expr) {
        self.expression(expression, false);
    }

    fn visit_expr_reference(&mut self, borrow: &'ast syn::ExprReference) {
        self.expression(&borrow.expr, true);
    }

    fn visit_macro(&mut self, call: &'ast syn::Macro) {
        let Some(name) = call.path.segments.last().map(|last| last.ident.to_string()) else {
            return;
        };
        if !MACROS.split_whitespace().any(|known| known == name) || self.names.has_macro(&name) {
            return;
        }
        let arguments = macro_arguments.parse2(call.tokens.clone()).unwrap_or_default();
        // The second argument of `matches!` is a pattern.
        let count = if name == "matches" { 1 } else { arguments.len() };
        for argument in arguments.iter().take(count) {
            self.expression(argument, false);
        }
    }

    // Code that is evaluated while compiling cannot write to a log.

    fn visit_item_fn(&mut self, function: &'ast syn::ItemFn) {
        if function.sig.constness.is_none() {
            visit::visit_item_fn(self, function);
        }
    }

    fn visit_impl_item_fn(&mut self, method: &'ast syn::ImplItemFn) {
        if method.sig.constness.is_none() {
            visit::visit_impl_item_fn(self, method);
        }
    }

    fn visit_item_const(&mut self, item: &'ast syn::ItemConst) {
        self.constant(&item.expr);
    }

    fn visit_item_static(&mut self, item: &'ast syn::ItemStatic) {
        self.constant(&item.expr);
    }

    fn visit_impl_item_const(&mut self, item: &'ast syn::ImplItemConst) {
        self.constant(&item.expr);
    }

    fn visit_expr_repeat(&mut self, array: &'ast syn::ExprRepeat) {
        self.visit_expr(&array.expr);
    }

    fn visit_trait_item_const(&mut self, _: &'ast syn::TraitItemConst) {}
    fn visit_expr_const(&mut self, _: &'ast syn::ExprConst) {}
    fn visit_variant(&mut self, _: &'ast syn::Variant) {}
    fn visit_type(&mut self, _: &'ast syn::Type) {}
    fn visit_generic_argument(&mut self, _: &'ast syn::GenericArgument) {}
    fn visit_attribute(&mut self, _: &'ast syn::Attribute) {}

    fn visit_item_impl(&mut self, block: &'ast syn::ItemImpl) {
        // The recorder itself allocates.
        let implemented = block.trait_.as_ref().and_then(|(path, _)| path.segments.last());
        if implemented.is_none_or(|last| last.ident != "GlobalAlloc") {
            visit::visit_item_impl(self, block);
        }
    }
}

impl CallSites<'_> {
    fn expression(&mut self, expression: &Expr, is_borrowed: bool) {
        let bytes = bytes_of(expression);
        let mut wrappers: Vec<Wrapper> =
            self.wrappers.extract_if(.., |wrapper| wrapper.bytes == bytes).collect();
        let site = match expression {
            Expr::MethodCall(call) => self.method_call(call),
            Expr::Call(call) => self.path_call(call),
            _ => None,
        };
        if let Some(site) = site {
            let (end, after) = if is_borrowed { ("end_in_tuple", ").0") } else { ("end", ")") };
            wrappers.push(Wrapper {
                bytes: bytes.clone(),
                before: format!("{site}.{end}("),
                after,
            });
        }
        for wrapper in &wrappers {
            self.insertions.add(bytes.start, &wrapper.before);
        }
        visit::visit_expr(self, expression);
        for wrapper in wrappers.iter().rev() {
            self.insertions.add(bytes.end, wrapper.after);
        }
    }

    /// Only the closures of a constant run with the program, as in `LazyLock::new(|| …)`.
    fn constant(&mut self, value: &Expr) {
        match value {
            Expr::Closure(_) => self.expression(value, false),
            Expr::Call(call) => call.args.iter().for_each(|argument| self.constant(argument)),
            _ => {}
        }
    }

    /// Returns the expression that makes the call's `Site`, if the call is to be logged.
    fn method_call(&mut self, call: &ExprMethodCall) -> Option<String> {
        let receiver = &*call.receiver;
        let last_value = last_value_in(receiver);
        // The snippet's own macro may stand for a place or for a value.
        if let Some(Expr::Macro(value)) = last_value
            && value
                .mac
                .path
                .get_ident()
                .is_some_and(|name| self.names.has_macro(&name.to_string()))
        {
            return None;
        }
        let index = self.add_site(&call.method, call.args.len(), false)?;
        let mut site = format!("{RECORDER}::site({index})");
        match call.args.last() {
            Some(last) => self.start_with_argument(index, last),
            None => {
                self.sites[index].indexes_after_start = is_indexed(receiver);
                match last_value {
                    Some(value) => self.wrap(value, "start_after", index),
                    None => return Some(site + &self.type_of(receiver) + ".started()"),
                }
            }
        }
        if is_place(receiver) {
            site += &self.type_of(receiver);
        } else {
            self.wrap(receiver, "target", index);
        }
        Some(site)
    }

    fn path_call(&mut self, call: &ExprCall) -> Option<String> {
        let Expr::Path(callee) = &*call.func else { return None };
        let name = &callee.path.segments.last()?.ident;
        let is_local = callee.qself.is_none()
            && callee.path.segments.len() == 1
            && self.names.is_local(&name.to_string());
        // A tuple struct or a variant is built, not called.
        if is_local || name == "self" || name.to_string().starts_with(char::is_uppercase) {
            return None;
        }
        let index = self.add_site(name, call.args.len(), true)?;
        match call.args.last() {
            Some(last) => self.start_with_argument(index, last),
            None => self.wrap(&call.func, "start_after", index),
        }
        self.wrap(&call.func, "target", index);
        Some(format!("{RECORDER}::site({index})"))
    }

    fn add_site(&mut self, name: &syn::Ident, arguments: usize, is_path: bool) -> Option<usize> {
        let name = name.to_string().trim_start_matches("r#").to_owned();
        if !self.libraries.may_show(&name) {
            return None;
        }
        self.sites.push(Site { name, arguments, is_path, indexes_after_start: false });
        Some(self.sites.len() - 1)
    }

    /// A call starts once its `last` argument has been evaluated.
    fn start_with_argument(&mut self, index: usize, last: &Expr) {
        // These run no code. In a block, a closure still learns its signature from the callee.
        if matches!(last, Expr::Closure(_) | Expr::Async(_) | Expr::Path(_) | Expr::Lit(_)) {
            let before = format!("{{ {RECORDER}::start({index}); ");
            self.wrappers.push(Wrapper { bytes: bytes_of(last), before, after: " }" });
        } else {
            self.wrap(last, "start_after", index);
        }
    }

    fn wrap(&mut self, value: &Expr, function: &str, index: usize) {
        let before = format!("{RECORDER}::{function}({index}, ");
        self.wrappers.push(Wrapper { bytes: bytes_of(value), before, after: ")" });
    }

    /// A copy of `place` in unreachable code has its type, but is neither run nor borrow-checked.
    fn type_of(&self, place: &Expr) -> String {
        let place = self.code.get(bytes_of(place)).unwrap_or_default();
        format!(
            ".on({{ #[allow(warnings, unused, static_mut_refs)] let patternbook_type = if false \
             {{ {RECORDER}::never(); {RECORDER}::type_of(&{place}) }} \
             else {{ {RECORDER}::unknown() }}; patternbook_type }})"
        )
    }
}

/// The expressions that are parted by commas or a semicolon, up to the first that is none.
fn macro_arguments(input: ParseStream) -> syn::Result<Vec<Expr>> {
    let mut arguments = Vec::new();
    while let Ok(argument) = input.parse() {
        arguments.push(argument);
        if !input.peek(Token![,]) && !input.peek(Token![;]) {
            break;
        }
        input.parse::<TokenTree>()?;
    }
    input.parse::<proc_macro2::TokenStream>()?;
    Ok(arguments)
}

/// A statement's attributes stay outside, where `#[cfg]` removes our additions with it.
fn bytes_of(expression: &Expr) -> Range<usize> {
    match expression {
        Expr::MethodCall(call) => {
            bytes_of(&call.receiver).start..call.paren_token.span.close().byte_range().end
        }
        Expr::Call(call) => {
            bytes_of(&call.func).start..call.paren_token.span.close().byte_range().end
        }
        _ => expression.span().byte_range(),
    }
}

/// Whether passing `receiver` through a function could move it, or end a constant's static life.
fn is_place(receiver: &Expr) -> bool {
    match receiver {
        Expr::Paren(inner) => is_place(&inner.expr),
        Expr::Unary(unary) => matches!(unary.op, UnOp::Deref(_)),
        // A copy of `None` would have no type.
        Expr::Path(path) => !path.path.is_ident("None"),
        Expr::Array(array) => array.elems.iter().all(is_constant),
        Expr::Field(_) | Expr::Index(_) => true,
        _ => false,
    }
}

fn is_constant(element: &Expr) -> bool {
    match element {
        Expr::Lit(_) | Expr::Path(_) => true,
        Expr::Unary(unary) => is_constant(&unary.expr),
        Expr::Tuple(tuple) => tuple.elems.iter().all(is_constant),
        Expr::Array(array) => array.elems.iter().all(is_constant),
        Expr::Struct(value) => value.fields.iter().all(|field| is_constant(&field.expr)),
        Expr::Call(call) => is_variant(&call.func) && call.args.iter().all(is_constant),
        _ => false,
    }
}

fn is_variant(callee: &Expr) -> bool {
    let Expr::Path(callee) = callee else { return false };
    let last = callee.path.segments.last();
    last.is_some_and(|last| last.ident.to_string().starts_with(char::is_uppercase))
}

/// The last value that is computed on the way to `receiver`, which may be the receiver itself.
fn last_value_in(receiver: &Expr) -> Option<&Expr> {
    if !is_place(receiver) {
        return Some(receiver);
    }
    match receiver {
        Expr::Paren(inner) => last_value_in(&inner.expr),
        Expr::Unary(unary) => last_value_in(&unary.expr),
        Expr::Field(field) => last_value_in(&field.base),
        Expr::Index(index) => last_value_in(&index.index).or(last_value_in(&index.expr)),
        _ => None,
    }
}

fn is_indexed(receiver: &Expr) -> bool {
    match receiver {
        Expr::Paren(inner) => is_indexed(&inner.expr),
        Expr::Unary(unary) => is_place(receiver) && is_indexed(&unary.expr),
        Expr::Field(field) => is_indexed(&field.base),
        Expr::Index(_) => true,
        _ => false,
    }
}
