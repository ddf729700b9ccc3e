//! A loaded theme: templates, assets and interface strings.

mod assets;
mod compact;
mod layers;
mod strings;

use crate::config::Settings;
use crate::diagnostic::{Code, Diagnostic, SourceFile};
use crate::fields;
use crate::figure::Words;
use crate::files::Boundary;
use assets::Asset;
use layers::Layer;
use serde_json::Value;
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};
use std::sync::Arc;
use tera::{ErrorKind, Tera};

pub(crate) struct Theme {
    tera: Tera,
    /// By the name under which Tera knows each.
    sources: BTreeMap<String, Arc<SourceFile>>,
    assets: Vec<Asset>,
    strings: Value,
    diagram_words: Words,
    has_scripts: bool,
}

impl Theme {
    /// `None` if the theme has errors, which are then among the diagnostics.
    pub(crate) fn load(
        settings: &Settings,
        boundary: &Boundary,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let layers = layers::find(settings, boundary, diagnostics);
        let mut strings = strings::load(&layers, settings, diagnostics);
        // No template or script needs these, and every reader would load them.
        let diagram = strings.as_object_mut().and_then(|tables| tables.shift_remove("diagram"));
        let diagram_words = Words::new(&diagram.unwrap_or_default());
        let has_scripts = merged_toml(&layers, "theme.toml", diagnostics)["scripts"] != false;
        let mut assets = assets::of_theme(&layers, has_scripts, diagnostics);
        let mut additional = assets::additional_css(settings, boundary, diagnostics);
        additional.extend(assets::additional_js(settings, boundary, has_scripts, diagnostics));
        if settings.original.is_some() {
            assets.iter_mut().chain(&mut additional).for_each(Asset::share);
        }
        if has_scripts {
            assets.push(assets::script_data(&assets, &strings));
        }
        assets.append(&mut additional);
        let mut sources = BTreeMap::new();
        for layer in &layers {
            let templates = layer.files.iter().filter_map(|file| {
                Some((
                    format!("{}{}", layer.prefix, file.name.strip_prefix("templates/")?),
                    file.text(diagnostics)?,
                ))
            });
            sources.extend(templates);
        }
        let mut theme =
            Self { tera: Tera::new(), sources, assets, strings, diagram_words, has_scripts };
        if let Err(error) = theme.compile(&layers) {
            diagnostics.push(theme.diagnose(&error));
            return None;
        }
        Some(theme)
    }

    fn compile(&mut self, layers: &[Layer]) -> tera::TeraResult<()> {
        self.tera.set_fallback_prefixes(layers.iter().rev().map(|layer| layer.prefix.clone()))?;
        // Every name ends in the empty suffix, so that a partial of any type escapes what it is given.
        self.tera.autoescape_on([""]);
        self.tera.set_escape_fn(|text, out| {
            pulldown_cmark_escape::escape_html(pulldown_cmark_escape::IoWriter(out), text)
        });
        self.tera.add_raw_templates(self.sources.iter().map(|(name, file)| (name, &file.text)))
    }

    /// Places a template's error in its file.
    pub(super) fn diagnose(&self, error: &tera::Error) -> Diagnostic {
        let (message, location) = match error.kind() {
            ErrorKind::SyntaxError(report) | ErrorKind::RenderingError(report) => (
                report.message().to_owned(),
                self.sources
                    .get(report.filename())
                    .map(|file| file.location(report.span().range.clone())),
            ),
            ErrorKind::MissingParent { current: name, .. }
            | ErrorKind::CircularExtend { tpl: name, .. }
            | ErrorKind::CircularInclude { tpl: name, .. } => (
                error.to_string(),
                self.sources
                    .get(name)
                    .map(|file| file.location(0..file.text.len()).narrowed_to("extends")),
            ),
            _ => self.locate_in_report(&error.to_string()),
        };
        let hint = if message.contains("is not defined in any parent") {
            "a `base.html` of your own must define the blocks that docs/themes.md lists, \
             or extend `builtin/default/base.html`"
        } else {
            "docs/themes.md lists the templates and their variables"
        };
        let diagnostic =
            Diagnostic::new(Code::BadTheme, format!("broken template: {message}")).hint(hint);
        Diagnostic { location, ..diagnostic }
    }

    /// Tera gives an unknown filter or component only as a finished report, with `--> name:line:column` in it.
    fn locate_in_report(&self, report: &str) -> (String, Option<crate::diagnostic::Location>) {
        let location = report.lines().find_map(|line| {
            let mut parts = line.trim().strip_prefix("--> ")?.rsplitn(3, ':');
            let (column, line, file): (usize, usize, _) = (
                parts.next()?.parse().ok()?,
                parts.next()?.parse().ok()?,
                self.sources.get(parts.next()?)?,
            );
            let at = file
                .text
                .split_inclusive('\n')
                .take(line.saturating_sub(1))
                .map(str::len)
                .sum::<usize>()
                + column.saturating_sub(1);
            Some(file.location(at..at + 1))
        });
        let message =
            if location.is_some() { report.lines().next().unwrap_or(report) } else { report };
        (message.trim_start_matches("error: ").to_owned(), location)
    }

    pub(super) fn templates(&self) -> &Tera {
        &self.tera
    }

    pub(super) fn assets(&self) -> &[Asset] {
        &self.assets
    }

    pub(super) fn has_scripts(&self) -> bool {
        self.has_scripts
    }

    /// No template comes from another theme or from the book.
    pub(super) fn has_only_default_templates(&self) -> bool {
        // The names are sorted, so all between the first and the last share their prefix.
        let ends = [self.sources.first_key_value(), self.sources.last_key_value()];
        ends.into_iter().flatten().all(|(name, _)| name.starts_with("builtin/default/"))
    }

    /// `style.css`, safe to put in a `<style>` element.
    pub(super) fn inline_css(&self) -> Option<Cow<'_, str>> {
        let asset =
            self.assets.iter().find(|asset| asset.name == "style.css" && !asset.is_additional)?;
        Some(String::from_utf8_lossy(&asset.bytes).replace("</", "<\\/").into())
    }

    pub(crate) fn diagram_words(&self) -> &Words {
        &self.diagram_words
    }

    pub(super) fn strings(&self) -> &Value {
        &self.strings
    }

    pub(super) fn find_string(&self, table: &str, key: &str) -> Option<&str> {
        self.strings[table][key].as_str()
    }

    pub(super) fn string(&self, table: &str, key: &str) -> &str {
        self.find_string(table, key).unwrap_or("")
    }
}

impl Hash for Theme {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        // Tera is made from the sources.
        let Self { tera: _, sources, assets, strings, diagram_words, has_scripts } = self;
        for (name, file) in sources {
            (name, &file.text).hash(hasher);
        }
        (assets, strings, diagram_words, has_scripts).hash(hasher);
    }
}

/// Every layer's file of this name, merged key by key.
fn merged_toml(layers: &[Layer], name: &str, diagnostics: &mut Vec<Diagnostic>) -> Value {
    let files = layers.iter().flat_map(|layer| &layer.files);
    merge_files(files.filter(|file| file.name == name), diagnostics)
}

/// A later file's keys replace an earlier one's.
fn merge_files<'a>(
    files: impl Iterator<Item = &'a layers::File<'a>>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Value {
    let mut merged = Value::Object(serde_json::Map::new());
    for file in files {
        let Some(source) = file.text(diagnostics) else { continue };
        match fields::parse_toml(&source.location(0..source.text.len()), Code::BadTheme) {
            Ok(value) => merge(&mut merged, value.to_json()),
            Err(diagnostic) => diagnostics.push(diagnostic),
        }
    }
    merged.sort_all_objects();
    merged
}

fn merge(base: &mut Value, overrides: Value) {
    match (base, overrides) {
        (Value::Object(base), Value::Object(overrides)) => overrides
            .into_iter()
            .for_each(|(key, value)| merge(base.entry(key).or_insert(Value::Null), value)),
        (base, value) => *base = value,
    }
}
