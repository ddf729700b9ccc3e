//! The names that a Rust program declares, without regard to their scopes.

use foldhash::HashSet;
use syn::visit::{self, Visit};

#[derive(Default)]
pub(super) struct Names {
    /// Variables and free functions.
    values: HashSet<String>,
    imports: HashSet<String>,
    macros: HashSet<String>,
    traits: HashSet<String>,
    /// The methods that log nothing when they are called: `const` and `async` ones.
    silent_methods: HashSet<String>,
    /// The trait and the name of each method in an `impl` of a trait.
    trait_methods: Vec<[String; 2]>,
}

impl Names {
    /// Whether a call of the plain `name` is surely to one of the program's functions or closures.
    pub(super) fn is_local(&self, name: &str) -> bool {
        self.values.contains(name) && !self.imports.contains(name)
    }

    pub(super) fn has_macro(&self, name: &str) -> bool {
        self.macros.contains(name)
    }

    pub(super) fn has_silent_method(&self, name: &str) -> bool {
        self.silent_methods.contains(name)
    }

    /// Whether the program has a `method` for a library's trait, which that library can call.
    pub(super) fn is_known_to_libraries(&self, method: &str) -> bool {
        let mut methods = self.trait_methods.iter();
        methods.any(|[owner, name]| name == method && !self.traits.contains(owner))
    }
}

impl<'ast> Visit<'ast> for Names {
    fn visit_pat_ident(&mut self, binding: &'ast syn::PatIdent) {
        self.values.insert(binding.ident.to_string());
        visit::visit_pat_ident(self, binding);
    }

    fn visit_item_fn(&mut self, function: &'ast syn::ItemFn) {
        self.values.insert(function.sig.ident.to_string());
        visit::visit_item_fn(self, function);
    }

    fn visit_use_name(&mut self, import: &'ast syn::UseName) {
        self.imports.insert(import.ident.to_string());
    }

    fn visit_use_rename(&mut self, import: &'ast syn::UseRename) {
        self.imports.insert(import.rename.to_string());
    }

    fn visit_item_macro(&mut self, definition: &'ast syn::ItemMacro) {
        self.macros.extend(definition.ident.as_ref().map(ToString::to_string));
    }

    fn visit_item_trait(&mut self, declared: &'ast syn::ItemTrait) {
        self.traits.insert(declared.ident.to_string());
        visit::visit_item_trait(self, declared);
    }

    fn visit_item_impl(&mut self, block: &'ast syn::ItemImpl) {
        if let Some(owner) = block.trait_.as_ref().and_then(|(path, _)| path.segments.last()) {
            for item in &block.items {
                if let syn::ImplItem::Fn(method) = item {
                    self.trait_methods
                        .push([&owner.ident, &method.sig.ident].map(ToString::to_string));
                }
            }
        }
        visit::visit_item_impl(self, block);
    }

    fn visit_signature(&mut self, signature: &'ast syn::Signature) {
        if signature.constness.is_some() || signature.asyncness.is_some() {
            self.silent_methods.insert(signature.ident.to_string());
        }
        visit::visit_signature(self, signature);
    }
}
