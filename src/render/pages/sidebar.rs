//! The branch of the sidebar that a page holds itself.

use super::{PAGE_SIZE, View};
use crate::graph::{Nav, NavId};
use crate::render::context::NavItem;
use std::ops::Range;

/// Of a longer list than [`Nav::MOST_SIBLINGS`], the sidebar shows this many around the current page.
const WINDOW: usize = 11;

impl<'a> View<'a> {
    /// The rows, with each section on `trail` opened.
    pub(super) fn sidebar(self, trail: &[NavId]) -> Vec<NavItem<'a>> {
        let mut rows = Vec::with_capacity(32);
        self.add_rows(trail, 0, &mut rows);
        rows
    }

    /// The children of `trail[depth]`, with the one on the trail opened in turn.
    fn add_rows(self, trail: &[NavId], depth: usize, rows: &mut Vec<NavItem<'a>>) {
        let nodes = &self.graph.nav.nodes;
        let (parent, open) = (trail[depth], trail.get(depth + 1).copied());
        let children = &nodes[parent].children;
        let shown = window(children.len(), open.map_or(0, |open| nodes[open].position));
        if shown.start > 0 {
            rows.push(self.more_row(parent, depth, shown.start, shown.start - 1));
        }
        for &id in &children[shown.clone()] {
            self.add_row(id, depth, trail, rows);
            if open == Some(id) {
                self.add_rows(trail, depth + 1, rows);
            }
        }
        if shown.end < children.len() {
            rows.push(self.more_row(parent, depth, children.len() - shown.end, shown.end));
        }
    }

    /// Stands for `count` children of `parent`, and leads to the page that lists child number `nearest`.
    fn more_row(self, parent: NavId, depth: usize, count: usize, nearest: usize) -> NavItem<'a> {
        NavItem {
            number: "",
            title: self.string("nav", "more").replace("{count}", &count.to_string()).into(),
            url: self.node_url(parent, nearest / PAGE_SIZE + 1),
            kind: "",
            depth,
            role: "more",
            current: false,
        }
    }

    fn add_row(self, id: NavId, depth: usize, trail: &[NavId], rows: &mut Vec<NavItem<'a>>) {
        let node = &self.graph.nav.nodes[id];
        let role = match (node.is_part, node.children.is_empty(), trail.get(depth + 1) == Some(&id))
        {
            (true, ..) => "part",
            (_, true, _) => "page",
            (.., true) => "open",
            _ => "closed",
        };
        let kind = node.page.map_or("", |page| self.graph.pages[page].kind());
        rows.push(NavItem {
            number: &node.number,
            title: node.title.as_str().into(),
            url: self.node_url(id, 1),
            kind,
            depth,
            role,
            current: trail.last() == Some(&id),
        });
    }
}

fn window(length: usize, current: usize) -> Range<usize> {
    if length <= Nav::MOST_SIBLINGS {
        return 0..length;
    }
    let start = current.saturating_sub(WINDOW / 2).min(length - WINDOW);
    start..start + WINDOW
}
