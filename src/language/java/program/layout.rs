//! Makes one file of the blocks that are not files themselves: imports, then the class with `main`,
//! then the other types.
//!
//! `java Main.java` starts the file's first class on JDK 21, which fixes that order.

use super::file::stem;
use super::parts::{Part, is_malformed, is_mentioned, package_prefix, parts_of};
use super::{Assembly, Entry};
use crate::language::java::outline::{Kind, declares, type_name};
use crate::language::java::{COMPACT_RELEASE, imports};
use crate::language::program::ProgramFile;
use crate::language::program::tokens::texts;
use crate::language::program::writer::{Excerpt, Writer};
use foldhash::HashSet;

pub(super) struct Generated {
    pub file: ProgramFile,
    pub entry: Entry,
    /// The top-level classes that hold code of the block's own.
    pub own_classes: Vec<String>,
}

impl<'a> Assembly<'a> {
    /// All of the block's own parts, after the declarations that it inherits.
    pub(super) fn gather(&self) -> Vec<Part<'a>> {
        let mut blocks: Vec<Vec<Part>> = Vec::new();
        let mut imports = HashSet::default();
        let mut types = HashSet::default();
        for (link, source) in self.chain.links().zip(self.sources) {
            if link.file().is_some() {
                continue;
            }
            let is_own = link.index == self.chain.own.index;
            let mut parts = parts_of(source, is_own);
            let is_compact = self.is_compact(&parts);
            parts.retain(|part| match part.kind {
                _ if is_own => true,
                // In a compact source file, what looks like a statement is a field.
                Kind::Statement => is_compact,
                Kind::Main { .. } => false,
                Kind::Import => !imports.contains(&texts(part.tokens)),
                // Each block of a chain may have a `Main` of its own.
                Kind::Type { name, .. } => {
                    !types.contains(name) || self.launcher.main_path(part.tokens).is_none()
                }
                _ => true,
            });
            for part in &parts {
                types.extend(part.type_name());
                if part.kind == Kind::Import {
                    imports.insert(texts(part.tokens));
                }
            }
            blocks.push(parts);
        }
        blocks.into_iter().rev().flatten().collect()
    }

    /// A `static main` beside inherited types is wrapped, or it could not instantiate them.
    fn is_compact(&self, parts: &[Part]) -> bool {
        let inherits_types = parts.iter().any(|part| !part.is_own && part.type_name().is_some());
        let is_alone = parts.iter().all(|part| !part.is_own) || !inherits_types;
        parts.iter().any(|part| match part.kind {
            Kind::Main { is_static } => !is_static || (self.release >= COMPACT_RELEASE && is_alone),
            _ => false,
        })
    }

    pub(super) fn lay_out(&self, parts: Vec<Part<'a>>) -> Generated {
        let is_compact = self.is_compact(&parts);
        let file_stem = self.free_name(&HashSet::default());
        let mut writer = Writer::default();
        let prefix = self.write_header(&mut writer, &parts, is_compact);
        let parts: Vec<Part> = parts
            .into_iter()
            .filter(|part| !matches!(part.kind, Kind::Package | Kind::Import))
            .collect();
        let mut own_classes = Vec::new();
        let entry = if is_compact {
            // The class of a compact source file takes the file's name.
            write_parts(&mut writer, &parts, "");
            own_classes.push(file_stem.clone());
            if self.launcher.is_flexible { Entry::Declared(file_stem.clone()) } else { Entry::None }
        } else {
            self.write_classes(&mut writer, parts, &prefix, &mut own_classes)
        };
        Generated { file: writer.finish(&format!("{file_stem}.java")), entry, own_classes }
    }

    /// Writes the package and the imports, and returns what the package puts before class names.
    fn write_header(&self, writer: &mut Writer, parts: &[Part], is_compact: bool) -> String {
        let packages = self.needed_packages(parts, is_compact);
        writer.copy(&excerpts(packages.iter().copied()), "");
        writer.paragraph();
        let imports: Vec<&Part> = parts.iter().filter(|part| part.kind == Kind::Import).collect();
        // A compact source file imports all of `java.base` by itself.
        if !(is_compact && self.release >= COMPACT_RELEASE) {
            let declared = parts.iter().filter_map(Part::type_name).collect();
            let code: Vec<_> = parts.iter().map(|part| part.tokens).collect();
            let written: Vec<_> = imports.iter().map(|part| part.tokens).collect();
            let is_complete = parts.iter().all(|part| part.is_own && part.kind != Kind::Statement)
                && parts.iter().any(|part| self.launcher.main_path(part.tokens).is_some());
            for line in imports::automatic(&written, &code, &declared, is_complete) {
                writer.line(&line);
            }
        }
        writer.copy(&excerpts(imports), "");
        writer.paragraph();
        packages.first().map(|package| package_prefix(package)).unwrap_or_default()
    }

    /// `java Main.java` refuses a package that differs from the folder, so a package line stays
    /// only if it matters: to the code, or to the compiler, which must see a wrong one.
    fn needed_packages<'p>(&self, parts: &'p [Part<'p>], is_compact: bool) -> Vec<&'p Part<'p>> {
        let packages: Vec<&Part> = parts.iter().filter(|part| part.kind == Kind::Package).collect();
        let own: Vec<&Part> = packages.iter().copied().filter(|part| part.is_own).collect();
        if own.len() > 1 || (is_compact && !own.is_empty()) {
            return own;
        }
        let has_neighbours = self.java.has_project() || !self.chain.files().is_empty();
        if has_neighbours && !is_compact {
            return packages.last().into_iter().copied().collect();
        }
        let is_needed = |package: &&Part| is_malformed(package) || is_mentioned(package, parts);
        packages.into_iter().find(is_needed).into_iter().collect()
    }

    fn write_classes(
        &self,
        writer: &mut Writer,
        parts: Vec<Part>,
        prefix: &str,
        own_classes: &mut Vec<String>,
    ) -> Entry {
        let wrapper = self.free_name(&parts.iter().filter_map(Part::type_name).collect());
        let (mut types, loose): (Vec<Part>, Vec<Part>) = parts
            .into_iter()
            .partition(|part| matches!(part.kind, Kind::Type { is_static: false, .. }));
        let own_types = types.iter().filter(|part| part.is_own).filter_map(Part::type_name);
        own_classes.extend(own_types.map(|name| format!("{prefix}{name}")));
        if loose.iter().any(|part| part.is_own && part.kind != Kind::Statement) {
            own_classes.push(format!("{prefix}{wrapper}"));
        }

        let has_loose_main = loose.iter().any(Part::is_main);
        let has_statements = loose.iter().any(|part| part.kind == Kind::Statement);
        let starts_loose_main =
            loose.iter().any(|part| part.is_main() && self.launcher.starts(part.tokens, false));
        let mut declared = None;
        if !has_loose_main && !has_statements {
            let own = types.iter().chain(&loose).filter(|part| part.is_own);
            let own: Vec<_> =
                own.map(|part| part.tokens).filter(|tokens| type_name(tokens).is_some()).collect();
            declared = self.launcher.main_class(&own).map(|path| path.join("."));
        }
        let starter = types
            .iter()
            .position(|part| declared.is_some() && part.type_name() == declared.as_deref());
        if let Some(index) = starter {
            write_parts(writer, &[types.remove(index)], "");
        }
        // The launcher cannot start a nested class, so the wrapper calls it.
        let nested = declared.as_deref().filter(|_| starter.is_none());
        if !loose.is_empty() || nested.is_some() {
            let call = nested.map(|class| self.call_of_main(class));
            let is_whole_block = !types.iter().any(|part| part.is_own) && starter.is_none();
            write_wrapper(writer, &wrapper, loose, call.as_deref(), is_whole_block);
        }
        write_parts(writer, &types, "");

        match &declared {
            _ if starts_loose_main || nested.is_some() => {
                Entry::Declared(format!("{prefix}{wrapper}"))
            }
            _ if has_statements && !has_loose_main => {
                Entry::Statements(format!("{prefix}{wrapper}"))
            }
            Some(class) => Entry::Declared(format!("{prefix}{class}")),
            None => Entry::None,
        }
    }

    /// The statement that starts the nested `class`, whose `main` is the first in the block.
    fn call_of_main(&self, class: &str) -> String {
        let tokens = &self.sources[0].tokens;
        let main =
            tokens.windows(3).position(|three| texts(three) == ["void", "main", "("]).unwrap_or(0);
        let modifiers = tokens[..main].iter().rev().take_while(|token| token.is_word());
        let is_static = modifiers.map(|token| token.text).any(|word| word == "static");
        let arguments =
            if tokens.get(main + 3).is_some_and(|token| token.text == ")") { "" } else { "args" };
        if is_static {
            format!("{class}.main({arguments});")
        } else {
            format!("new {class}().main({arguments});")
        }
    }

    /// `Main`, unless a type or a file has that name.
    fn free_name(&self, types: &HashSet<&str>) -> String {
        let files = self.chain.files();
        let mut name = "Main".to_owned();
        while types.contains(name.as_str()) || files.iter().any(|(file, _)| stem(file) == name) {
            name.insert_str(0, "Run");
        }
        name
    }
}

fn write_wrapper(
    writer: &mut Writer,
    name: &str,
    parts: Vec<Part>,
    call: Option<&str>,
    is_whole_block: bool,
) {
    let has_main = parts.iter().any(Part::is_main);
    let (statements, members): (Vec<Part>, Vec<Part>) =
        parts.into_iter().partition(|part| part.kind == Kind::Statement && !has_main);
    // A block that moves as one piece is left exactly as written.
    let is_intact =
        is_whole_block && (statements.is_empty() || !members.iter().any(|part| part.is_own));
    let (member_indent, statement_indent) = if is_intact { ("", "") } else { ("    ", "        ") };
    writer.paragraph();
    writer.line(&format!("public class {name} {{"));
    write_parts(writer, &members, member_indent);
    if !statements.is_empty() || call.is_some() {
        writer.paragraph();
        let is_taken = statements.iter().any(|part| declares(part.tokens, "args"));
        let args = if is_taken { "commandLine" } else { "args" };
        writer.line(&format!("    public static void main(String[] {args}) throws Exception {{"));
        write_parts(writer, &statements, statement_indent);
        if let Some(call) = call {
            writer.line(&format!("        {call}"));
        }
        writer.close("    }");
    }
    writer.close("}");
}

fn write_parts(writer: &mut Writer, parts: &[Part], indent: &str) {
    for block in parts.chunk_by(|a, b| a.excerpt.source.block == b.excerpt.source.block) {
        writer.paragraph();
        writer.copy(&excerpts(block), indent);
    }
}

fn excerpts<'p, 'a: 'p>(parts: impl IntoIterator<Item = &'p Part<'a>>) -> Vec<Excerpt<'a>> {
    parts.into_iter().map(|part| part.excerpt.clone()).collect()
}
