//! Two alternatives side by side.

use super::View;
use super::choices::split_choices;
use crate::config::RelationType;
use crate::graph::{Page, PageId};
use crate::note::{Body, Element, Node, slug};
use crate::render::body;
use crate::render::context::{ComparedSection, Comparison, Link, Side, Variables};
use std::collections::BTreeMap;

const SECTION_LEVEL: u8 = 2;
const MOST_SECTIONS: usize = 24;

impl<'a> View<'a> {
    pub(super) fn comparison(self, relation: usize) -> Variables<'a> {
        let pages = self.sides(relation);
        let reasons = self.comparison_reasons(relation);
        let mut sides = pages.map(|page| Side {
            note: self.entry(page),
            choices: Vec::new(),
            solves: self.relations_of_type(page, RelationType::SOLVES, false),
        });
        let names = pages.map(|page| all_names(&self.graph.pages[page]));
        let mut remarks = Vec::new();
        for &reason in &reasons {
            match split_choices(reason, self.string("comparison", "choose"), &names) {
                Some([first, second]) => {
                    sides[0].choices.push(first);
                    sides[1].choices.push(second);
                }
                None => remarks.push(reason),
            }
        }
        let summary = reasons.first().copied().unwrap_or("");
        let mut variables =
            self.frame("comparison", self.comparison_title(relation), summary, None);
        variables.breadcrumbs.push(Link {
            title: self.string("titles", "comparisons"),
            url: Some(self.linker.to(&self.graph.generated.compare)),
        });
        let sections = self.shared_sections(pages);
        variables.comparison = Some(Comparison { reasons, remarks, sides, sections });
        variables
    }

    pub(super) fn comparison_title(self, relation: usize) -> String {
        let [first, second] = self.sides(relation).map(|page| self.graph.pages[page].short_title());
        format!("{first} {} {second}", self.string("comparison", "versus"))
    }

    pub(super) fn comparison_reasons(self, relation: usize) -> Vec<&'a str> {
        let relation = &self.graph.relations.all[relation];
        let mut reasons = vec![&*relation.reason, &*relation.reverse_reason];
        reasons.retain(|reason| !reason.is_empty());
        reasons.dedup();
        reasons
    }

    fn sides(self, relation: usize) -> [PageId; 2] {
        self.graph.relations.all[relation].sides(&self.graph.pages)
    }

    /// The sections that both notes have, in the order of the first.
    fn shared_sections(self, pages: [PageId; 2]) -> Vec<ComparedSection<'a>> {
        let [first, second] = pages.map(|page| &self.graph.pages[page].note.body);
        let mut of_second: BTreeMap<_, _> = sections(second).into_iter().rev().collect();
        let inputs = pages.map(|page| body::Inputs::new(self.graph, page));
        let mut shared = Vec::new();
        for (name, heading) in sections(first) {
            let Some(other) = of_second.remove(&name) else { continue };
            let nodes = [under_heading(first, heading), under_heading(second, other)];
            shared.push(ComparedSection {
                title: first.slice(first.headings[heading].text),
                has_code: nodes.into_iter().flatten().any(|node| matches!(node, Node::Block(_))),
                bodies: [0, 1].map(|side| {
                    body::extract(&self.renderer.common, &inputs[side], self.linker, nodes[side])
                }),
            });
            if shared.len() == MOST_SECTIONS {
                break;
            }
        }
        shared
    }
}

/// Everything that a sentence may call the note, as one text.
fn all_names(page: &Page) -> String {
    let mut names = vec![page.title.as_str(), page.short_title(), page.name()];
    names.extend(page.note.meta.aliases.iter().map(|alias| alias.text.as_str()));
    names.join(" ")
}

/// The slug and the number of each heading that starts a section.
fn sections(body: &Body) -> Vec<(String, usize)> {
    let mut sections = Vec::new();
    for (at, heading) in body.headings.iter().enumerate() {
        if heading.level == SECTION_LEVEL {
            sections.push((slug(body.slice(heading.text)), at));
        }
    }
    sections
}

/// A section without its heading.
fn under_heading(body: &Body, heading: usize) -> &[Node] {
    let nodes = &body.nodes[body.section(heading).unwrap_or_default()];
    let end = nodes.iter().position(|node| matches!(node, Node::Close(Element::Heading(_))));
    &nodes[end.map_or(0, |end| end + 1)..]
}
