//! Leaves out calls. An arrow that remains always joins the real caller and the real receiver.

use super::objects::Lifeline;
use super::{Call, Method, MethodKind, Options, refusal};
use crate::diagnostic::closest;
use crate::language::program::Fault;

const KINDS: [(&str, MethodKind); 3] = [
    ("accessors", MethodKind::Accessor),
    ("constructors", MethodKind::Constructor),
    ("standard", MethodKind::Standard),
];

struct Selector<'a> {
    methods: &'a [Method],
    lifelines: &'a [Lifeline],
    options: &'a Options,
}

pub(super) fn select(
    calls: Vec<Call>,
    methods: &[Method],
    lifelines: &[Lifeline],
    options: &Options,
) -> Result<Vec<Call>, Fault> {
    let selector = Selector { methods, lifelines, options };
    selector.check_names()?;
    let (mut selected, mut only_thread) = (Vec::new(), None);
    for call in join_constructors(calls, methods) {
        let (thread, count) = (call.caller, selected.len());
        selector.outermost(call, &mut selected);
        if selected.len() > count && *only_thread.get_or_insert(thread) != thread {
            return Err(refusal(
                "the calls are made on several threads, so their order can differ from run to run",
                "keep one thread's calls with `only` or `hide`, or remove `trace` and draw the diagram yourself",
            ));
        }
    }
    if selected.is_empty() {
        return Err(refusal(
            "the snippet makes no call that a trace shows",
            "call a method of one of its types, or add `show=\"constructors accessors library\"`",
        ));
    }
    Ok(selected)
}

/// The names of the kinds, and of all that was recorded.
pub(super) fn names<'a>(methods: &'a [Method], lifelines: &'a [Lifeline]) -> Vec<&'a str> {
    let mut names: Vec<&str> = Vec::new();
    names.extend(methods.iter().flat_map(|method| [&*method.owner, &*method.name]));
    names.extend(lifelines.iter().flat_map(|lifeline| lifeline.name().split(['.', ' '])));
    names.extend(KINDS.map(|(name, _)| name));
    names
}

/// The constructors of a class and of its superclasses run one after another, and are one creation.
fn join_constructors(calls: Vec<Call>, methods: &[Method]) -> Vec<Call> {
    let is_nameless = |call: &Call| {
        let method = &methods[call.method];
        method.name.is_empty() && method.kind == MethodKind::Constructor
    };
    let mut joined: Vec<Call> = Vec::new();
    for mut call in calls {
        call.calls = join_constructors(call.calls, methods);
        match joined.last_mut() {
            Some(last)
                if last.receiver == call.receiver && is_nameless(last) && is_nameless(&call) =>
            {
                last.has_failed |= call.has_failed;
                last.calls.append(&mut call.calls);
            }
            _ => joined.push(call),
        }
    }
    joined
}

impl Selector<'_> {
    fn check_names(&self) -> Result<(), Fault> {
        let known = names(self.methods, self.lifelines);
        let Options { hide, only, .. } = self.options;
        for part in hide.iter().chain(only).flat_map(|name| name.split('.')) {
            if !known.contains(&part) {
                let hint = match closest(part, known.iter().copied()) {
                    Some(meant) => format!("did you mean `{meant}`?"),
                    None => "name one of its types, a method or `Type.method`; a call to a library must be in `show` too".to_owned(),
                };
                return Err(refusal(format!("the snippet has no type or method `{part}`"), hint));
            }
        }
        Ok(())
    }

    fn is_among(&self, call: &Call, names: &[String]) -> bool {
        let method = &self.methods[call.method];
        let receiver = self.lifelines[call.receiver].name();
        let is_type = |name: &str| {
            name == method.owner || receiver.split(['.', ' ']).any(|part| part == name)
        };
        names.iter().any(|name| match name.split_once('.') {
            Some((owner, member)) => is_type(owner) && member == method.name,
            None => is_type(name) || *name == method.name || KINDS.contains(&(name, method.kind)),
        })
    }

    /// Adds `call`, or those within it that `only` names.
    fn outermost(&self, call: Call, selected: &mut Vec<Call>) {
        if self.options.only.is_empty() || self.is_among(&call, &self.options.only) {
            self.keep(call, 1, selected);
        } else {
            for inner in call.calls {
                self.outermost(inner, selected);
            }
        }
    }

    fn keep(&self, mut call: Call, depth: usize, kept: &mut Vec<Call>) {
        if self.options.depth.is_some_and(|deepest| depth > deepest) {
            return;
        }
        let inner = std::mem::take(&mut call.calls);
        if self.is_among(&call, &self.options.hide) {
            // What an object's own helper calls is still called by that object.
            if call.caller == call.receiver {
                for inner in inner {
                    self.keep(inner, depth, kept);
                }
            }
            return;
        }
        for inner in inner {
            self.keep(inner, depth + 1, &mut call.calls);
        }
        let is_wanted = match self.methods[call.method].kind {
            MethodKind::Ordinary | MethodKind::Library => true,
            _ if self.is_among(&call, &self.options.show) => true,
            MethodKind::Constructor => self.calls_another_type(&call),
            MethodKind::Accessor | MethodKind::Standard => false,
        };
        if is_wanted {
            kept.push(call);
        }
    }

    fn calls_another_type(&self, call: &Call) -> bool {
        let name = self.lifelines[call.receiver].name();
        let mut inner = call.calls.iter();
        inner.any(|inner| {
            self.lifelines[inner.receiver].name() != name || self.calls_another_type(inner)
        })
    }
}
