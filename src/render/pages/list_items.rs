//! The HTML of the lists that hold most of a site's rows: the sidebar, connections and edges.
//!
//! Converting their rows for a template, and looping over them there, is slower.

use crate::render::Theme;
use crate::render::context::{Entry, Group, NavItem, Variables};
use crate::render::html::Html;

/// Fills in the variables that hold list items, and drops the rows if no template can read them.
pub(super) fn add(variables: &mut Variables, theme: &Theme) {
    let drops_rows = theme.has_only_default_templates();
    variables.nav_items = sidebar(&variables.nav);
    if drops_rows {
        variables.nav.clear();
    }
    match variables.page.template {
        "connections" => add_to_groups(&mut variables.groups, theme, connections),
        "graph" => add_to_groups(&mut variables.groups, theme, edges),
        _ => {}
    }
    let Some(note) = &mut variables.note else { return };
    add_to_groups(&mut note.relations, theme, connections);
    note.backlink_items = connections(&note.backlinks, theme);
    note.related_items = connections(&note.related, theme);
    if drops_rows {
        note.backlinks.clear();
        note.related.clear();
    }
}

fn add_to_groups(groups: &mut [Group], theme: &Theme, write: fn(&[Entry], &Theme) -> String) {
    for group in groups {
        group.items = Some(write(&group.entries, theme));
        if theme.has_only_default_templates() {
            group.entries.clear();
        }
    }
}

fn sidebar(rows: &[NavItem]) -> String {
    let mut html = String::with_capacity(rows.len() * 128);
    for row in rows {
        html.raw("<li class=\"").raw(row.role).raw(" d").number(row.depth).raw("\"");
        html.attribute_if_set("data-kind", row.kind).raw(">");
        let end = match &row.url {
            Some(url) => {
                let current = if row.current { "page" } else { "" };
                html.raw("<a").attribute("href", url).attribute_if_set("aria-current", current);
                html.raw(">");
                "</a>"
            }
            None => {
                html.raw("<span>");
                "</span>"
            }
        };
        if !row.number.is_empty() {
            html.raw("<span class=\"number\">").text(row.number).raw("</span> ");
        }
        html.text(&row.title).raw(end);
    }
    html
}

/// One note's edges, in the graph's list.
fn edges(entries: &[Entry], _: &Theme) -> String {
    let mut html = String::with_capacity(entries.len() * 128);
    for entry in entries {
        html.raw("<li><span class=\"graph-type\">").text(entry.label.unwrap_or("")).raw("</span>");
        html.raw(" <a").attribute("href", &entry.url).raw(">").text(&entry.title).raw("</a>");
        if let Some(reason) = reason_of(entry) {
            html.raw(" <span class=\"graph-reason\">").text(reason).raw("</span>");
        }
    }
    html
}

fn connections(entries: &[Entry], theme: &Theme) -> String {
    let mut html = String::with_capacity(entries.len() * 512);
    for entry in entries {
        html.raw("<li>");
        write_link(&mut html, entry);
        if let Some(url) = &entry.compare_url {
            html.raw(" <a class=\"compare\"").attribute("href", url).raw(">");
            html.text(theme.string("note", "compare")).raw("</a>");
        }
        write_explanation(&mut html, entry);
    }
    html
}

fn write_link(html: &mut String, entry: &Entry) {
    html.raw(match entry.language {
        Some(_) => "<a class=\"with-mark to-original\"",
        None => "<a class=\"with-mark\"",
    });
    html.attribute("data-kind", entry.kind).attribute("data-summary", &entry.summary);
    html.attribute("href", &entry.url);
    if let Some(language) = entry.language {
        html.attribute("hreflang", language).attribute("lang", language);
    }
    html.raw(">").text(&entry.title).raw("</a>");
}

/// The sentence around a backlink, or the reason for any other connection.
fn write_explanation(html: &mut String, entry: &Entry) {
    if let Some(excerpt) = &entry.excerpt {
        if !excerpt.section.is_empty() {
            html.raw(" <small>").text(&excerpt.section).raw("</small>");
        }
        html.raw("<p>").text(&excerpt.before);
        html.raw("<mark>").text(&excerpt.text).raw("</mark>");
        html.text(&excerpt.after).raw("</p>");
        return;
    }
    let Some(reason) = reason_of(entry) else { return };
    html.raw("<p>");
    match entry.reason_language {
        Some(language) => {
            html.raw("<bdi").attribute("lang", language).raw(">").text(reason).raw("</bdi>")
        }
        None => html.text(reason),
    };
    html.raw("</p>");
}

fn reason_of<'e>(entry: &'e Entry) -> Option<&'e str> {
    entry.reason.as_deref().filter(|reason| !reason.is_empty())
}
