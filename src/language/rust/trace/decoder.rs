//! Finds the calls to libraries among the written calls that a Rust program has logged.
//!
//! The source does not tell where `a.f()` goes. The log does: if it goes to the snippet, that
//! method's own line follows at once. These lines, with tabs between their fields, are replaced:
//!
//! ```text
//! : THREAD SITE TYPE MODULE   the target of the site's next call, and the recorder's module
//! ( THREAD SITE               the call starts
//! ) THREAD SITE TYPE          it returns
//! x THREAD SITE               it panics, or else its receiver or an argument does
//! ```

use super::call_sites::Site;
use super::names::Names;
use super::type_names::{home, is_in_crate, receiver, short};
use crate::language::program::Fault;
use crate::language::trace::{Decoder, Method, refusal};
use foldhash::HashMap;

pub(super) struct SiteDecoder {
    pub sites: Vec<Site>,
    pub names: Names,
}

/// A written call that has started.
struct OpenSite<'a> {
    site: usize,
    number: usize,
    type_name: &'a str,
    /// Where its start stands in the decoded log; `None` once it is known to be the snippet's own.
    line: Option<usize>,
    has_called: bool,
}

enum Open<'a> {
    Site(OpenSite<'a>),
    /// One of the snippet's methods, which may be a step on the way to a site's receiver.
    Method {
        yields_receiver: bool,
    },
}

#[derive(Clone, Copy)]
struct Target<'a> {
    thread: &'a str,
    name: &'a str,
    /// The name of the snippet's crate.
    root: &'a str,
}

struct Decoding<'a> {
    source: &'a SiteDecoder,
    /// A line that turns out to be unwanted is emptied.
    lines: Vec<String>,
    stacks: HashMap<&'a str, Vec<Open<'a>>>,
    /// For each site, the targets of the calls whose arguments are being evaluated.
    targets: HashMap<usize, Vec<Target<'a>>>,
}

impl Decoder for SiteDecoder {
    fn decode(&self, log: &str, methods: &[Method]) -> Result<String, Fault> {
        let (stacks, targets) = (HashMap::default(), HashMap::default());
        let mut decoding = Decoding { source: self, lines: Vec::new(), stacks, targets };
        for line in log.lines() {
            let fields: Vec<&str> = line.split('\t').collect();
            let site = fields.get(2).and_then(|site| site.parse().ok());
            match (&fields[..], site.filter(|site| *site < self.sites.len())) {
                (&[":", thread, _, name, module], Some(site)) => {
                    let root = module.split(':').next().unwrap_or(module);
                    decoding.targets.entry(site).or_default().push(Target { thread, name, root });
                }
                (&["(", thread, _, _], Some(site)) => decoding.start(thread, site),
                (&[")", thread, _, result], Some(site)) => {
                    decoding.end(thread, site, Some(result))?
                }
                (&["x", thread, _, _], Some(site)) => decoding.end(thread, site, None)?,
                (&[">", _, thread, method, _, type_name], _) => {
                    let method = method.parse().ok().and_then(|index: usize| methods.get(index));
                    decoding.enter(thread, method.map_or("", |method| &method.name), type_name);
                    decoding.lines.push(format!("{line}\n"));
                }
                (&["<", _, thread, end], _) => {
                    decoding.lines.push(format!("{line}\n"));
                    decoding.leave(thread, end == "failed");
                }
                _ => decoding.lines.push(format!("{line}\n")),
            }
        }
        Ok(decoding.lines.concat())
    }
}

impl<'a> Decoding<'a> {
    fn start(&mut self, thread: &'a str, index: usize) {
        let site = &self.source.sites[index];
        let Some(Target { name: target, root, .. }) = self.take_target(thread, index) else {
            return;
        };
        let (type_name, owner, is_own) = if site.is_path {
            let home = home(target);
            let owner = if home.is_in_trait { home.declared_at } else { home.type_name };
            (home.type_name, owner, is_in_crate(home.declared_at, root))
        } else {
            let type_name = receiver(target, &site.name);
            let is_silent = self.source.names.has_silent_method(&site.name);
            (type_name, type_name, is_silent && is_in_crate(type_name, root))
        };
        let number = self.lines.len();
        let mut line = None;
        if !is_own {
            // An object of the snippet must keep the name under which its own methods log it.
            let is_object = is_in_crate(type_name, root) && !type_name.starts_with("dyn ");
            let shown = if is_object { type_name } else { short(type_name) };
            let (owner, Site { name, arguments, .. }) = (short(owner), site);
            self.lines.push(format!(
                "+\ts{number}\t{thread}\t-\t{shown}\t{owner}\t{name}\t{arguments}\n"
            ));
            line = Some(number);
        }
        let stack = self.stacks.entry(thread).or_default();
        if let Some(Open::Site(outer)) = stack.last_mut() {
            outer.has_called = true;
        }
        stack.push(Open::Site(OpenSite {
            site: index,
            number,
            type_name,
            line,
            has_called: false,
        }));
    }

    /// An `.await` among the arguments can move the call to another thread.
    fn take_target(&mut self, thread: &str, site: usize) -> Option<Target<'a>> {
        let targets = self.targets.get_mut(&site)?;
        match targets.iter().rposition(|target| target.thread == thread) {
            Some(at) => Some(targets.remove(at)),
            None => targets.pop(),
        }
    }

    /// `result` is `None` after a panic.
    fn end(&mut self, thread: &'a str, site: usize, result: Option<&str>) -> Result<(), Fault> {
        let stack = self.stacks.entry(thread).or_default();
        let ended = stack.pop_if(|open| matches!(open, Open::Site(open) if open.site == site));
        let Some(Open::Site(OpenSite { number, line: Some(_), has_called, .. })) = ended else {
            return Ok(());
        };
        let site = &self.source.sites[site];
        let end = match result {
            Some("()") => "returned".to_owned(),
            Some(result) => format!("returned\t{}", short(result)),
            None if site.indexes_after_start && !has_called => {
                return Err(refusal(
                    format!(
                        "the trace cannot tell whether `{}` panics, or the index before it",
                        site.name
                    ),
                    "give the indexed element a name with `let`, and call the method on that",
                ));
            }
            None => "failed".to_owned(),
        };
        self.lines.push(format!("<\ts{number}\t{thread}\t{end}\n"));
        Ok(())
    }

    /// One of the snippet's methods starts, on a receiver of `type_name`.
    fn enter(&mut self, thread: &'a str, method: &str, type_name: &str) {
        let stack = self.stacks.entry(thread).or_default();
        let mut yields_receiver = false;
        if let Some(Open::Site(open)) = stack.last_mut()
            && !open.has_called
        {
            let site = &self.source.sites[open.site];
            // A library's `next` or `clone` can call the snippet's, but only for another type.
            let is_target = site.name == method
                && (receiver(type_name, method) == receiver(open.type_name, method)
                    || open.type_name.starts_with("dyn ")
                    || !self.source.names.is_known_to_libraries(method));
            if is_target && let Some(line) = open.line.take() {
                self.lines[line].clear();
            }
            yields_receiver = !is_target && precedes(method, site);
            open.has_called = !yields_receiver;
        }
        stack.push(Open::Method { yields_receiver });
    }

    fn leave(&mut self, thread: &'a str, has_failed: bool) {
        let stack = self.stacks.entry(thread).or_default();
        let left = stack.pop_if(|open| matches!(open, Open::Method { .. }));
        if let Some(Open::Method { yields_receiver: true }) = left
            && let Some(Open::Site(open)) = stack.last_mut()
            && let Some(line) = open.line.take()
        {
            // The call really starts only now, or never.
            let start = std::mem::take(&mut self.lines[line]);
            if !has_failed {
                open.line = Some(self.lines.len());
                self.lines.push(start);
            }
        }
    }
}

/// Whether rustc calls `method` to reach the receiver or to coerce an argument, after the start of
/// `site` has been logged.
fn precedes(method: &str, site: &Site) -> bool {
    match method {
        "index" | "index_mut" => site.indexes_after_start,
        "deref" | "deref_mut" => !site.name.starts_with("as_deref"),
        _ => false,
    }
}
