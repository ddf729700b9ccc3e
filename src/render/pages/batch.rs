//! Renders several pages together, one step at a time.
//!
//! Taking a step for many pages in a row keeps its code and data in the processor's caches.

use super::PageRoute;
use super::pending::PendingPage;
use crate::diagnostic::Diagnostic;
use crate::paths;
use crate::render::{Renderer, Sink};

/// Once the bodies that wait in memory are this large, their pages are finished.
const MOST_WAITING_BYTES: usize = 1 << 20;

/// Hands each page that `sink` lacks to it. Returns the faults of the others.
pub(in crate::render) fn render(
    renderer: &Renderer,
    pages: &[(&str, PageRoute)],
    sink: &dyn Sink,
) -> Vec<Diagnostic> {
    let site_path = renderer.settings.site_path.as_deref();
    let urls: Vec<_> = pages.iter().map(|(path, _)| paths::encode(path)).collect();
    let mut pending = Vec::with_capacity(pages.len());
    for (&(path, route), url) in pages.iter().zip(&urls) {
        let page = PendingPage::new(renderer, url, route, site_path);
        pending.push((path, page.key(), page));
    }
    pending.retain(|(path, key, _)| !sink.keeps(path, *key));

    let mut faults = Vec::new();
    let mut waiting = Vec::with_capacity(pending.len());
    let mut waiting_bytes = 0;
    for (path, key, mut page) in pending {
        if let Err(fault) = page.write_bodies() {
            faults.push(fault);
            continue;
        }
        waiting_bytes += page.body_bytes();
        waiting.push((path, key, page));
        if waiting_bytes > MOST_WAITING_BYTES {
            finish(&mut waiting, sink, &mut faults);
            waiting_bytes = 0;
        }
    }
    finish(&mut waiting, sink, &mut faults);
    faults
}

fn finish(
    waiting: &mut Vec<(&str, u64, PendingPage)>,
    sink: &dyn Sink,
    faults: &mut Vec<Diagnostic>,
) {
    let mut finished = Vec::with_capacity(waiting.len());
    for (path, key, page) in waiting.drain(..) {
        match page.run_template() {
            Ok(bytes) => finished.push((path, key, bytes)),
            Err(fault) => faults.push(fault),
        }
    }
    for (path, key, bytes) in finished {
        sink.put(path, &bytes, Some(key));
    }
}
