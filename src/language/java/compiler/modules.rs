//! The modules that a program declares.

use crate::language::java::imports::dotted_name;
use crate::language::java::lexicon::LEXICON;
use crate::language::program::Program;
use crate::language::program::tokens::tokenize;

/// A `module-info.java` of a program, with the files at and below its folder.
pub(super) struct Module {
    pub name: String,
    /// Empty, or with a closing `/`.
    pub folder: String,
}

/// The innermost comes first.
pub(super) fn modules_of(program: &Program) -> Vec<Module> {
    let mut modules = Vec::new();
    for file in &program.files {
        let Some(folder) = file.name.strip_suffix("module-info.java") else { continue };
        let tokens = tokenize(&file.text, &LEXICON);
        let Some(keyword) = tokens.iter().position(|token| token.text == "module") else {
            continue;
        };
        if tokens.get(keyword + 1).is_some_and(|name| name.text.starts_with(char::is_alphabetic)) {
            modules.push(Module {
                name: dotted_name(&tokens[keyword + 1..]),
                folder: folder.to_owned(),
            });
        }
    }
    modules.sort_by_key(|module| std::cmp::Reverse(module.folder.len()));
    modules
}

pub(super) fn names_of(modules: &[Module]) -> String {
    modules.iter().map(|module| module.name.as_str()).collect::<Vec<_>>().join(",")
}
