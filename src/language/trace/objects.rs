//! Gives each receiver a lifeline.

use super::log::Logged;
use super::{Call, Method, MethodKind, simple_name};
use foldhash::{HashMap, HashSet};
use std::collections::BTreeSet;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Lifeline {
    /// As the language gives it, with its path and its type arguments.
    pub type_name: String,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// The code of one thread that lies outside all types, such as `main`.
    Thread,
    Object,
    /// The type itself, for calls whose receiver is none or is not known.
    Type,
    /// Several objects: those of a loop's rounds, or those that addresses cannot tell apart.
    Each,
}

impl Lifeline {
    /// An enum's constant is logged as `Type.CONSTANT`, and an anonymous class as `anonymous Type`.
    pub(super) fn name(&self) -> &str {
        if self.type_name.contains([':', '<']) {
            simple_name(&self.type_name)
        } else {
            &self.type_name
        }
    }
}

/// An object's type and its identity in the log.
type Address<'a> = (&'a str, &'a str);

/// Where an object was last called.
struct Sighting<'a> {
    address: Address<'a>,
    lifeline: usize,
    call: usize,
}

struct Identifier<'a> {
    logged: &'a [Logged<'a>],
    methods: &'a [Method],
    lifelines: Vec<Lifeline>,
    /// For each call so far that has an object.
    receivers: Vec<Option<usize>>,
    known: HashMap<Address<'a>, usize>,
    last_calls: HashMap<Address<'a>, usize>,
    latest_of_type: HashMap<&'a str, Sighting<'a>>,
    /// The last call of each type that took its receiver by value, or had none.
    last_without_object: HashMap<&'a str, usize>,
}

/// The outermost calls, and the lifelines that they refer to.
pub(super) fn identify(
    logged: &[Logged],
    methods: &[Method],
    objects_move: bool,
) -> (Vec<Call>, Vec<Lifeline>) {
    let mut identifier = Identifier {
        logged,
        methods,
        lifelines: Vec::new(),
        receivers: Vec::new(),
        known: HashMap::default(),
        last_calls: HashMap::default(),
        latest_of_type: HashMap::default(),
        last_without_object: HashMap::default(),
    };
    for (index, call) in logged.iter().enumerate() {
        if let Some(object) = call.object {
            identifier.last_calls.insert((call.type_name, object), index);
        }
    }
    let mut shared = HashMap::default();
    if objects_move {
        for type_name in types_that_reuse_addresses(logged, methods) {
            shared.insert(type_name, identifier.add(type_name, Role::Each));
        }
    }
    for (index, call) in logged.iter().enumerate() {
        let receiver = match shared.get(call.type_name) {
            Some(&each) => Some(each),
            None => identifier.object(index, objects_move),
        };
        identifier.receivers.push(receiver);
    }
    identifier.into_tree()
}

/// The types of which a new object is made, whereupon the next call goes to an address that an older
/// one had. That call may be to either, so no object of the type gets a lifeline of its own.
fn types_that_reuse_addresses<'a>(logged: &[Logged<'a>], methods: &[Method]) -> BTreeSet<&'a str> {
    let (mut seen, mut just_made, mut found) =
        (HashSet::default(), HashSet::default(), BTreeSet::new());
    for call in logged {
        let name = simple_name(call.type_name);
        if let Some(object) = call.object {
            let is_known = !seen.insert((call.type_name, object));
            // All values without a size have the address 0.
            if just_made.remove(name) && is_known && object != "0" {
                found.insert(call.type_name);
            }
        }
        let method = &methods[call.method];
        match method.result.as_deref().filter(|_| method.is_result_new) {
            Some("Self") if call.object.is_none() => _ = just_made.insert(name),
            Some(result) if result != name || call.object.is_none() => _ = just_made.insert(result),
            _ => {}
        }
    }
    found
}

impl<'a> Identifier<'a> {
    fn object(&mut self, index: usize, objects_move: bool) -> Option<usize> {
        let call = &self.logged[index];
        let Some(object) = call.object else {
            let kind = self.methods[call.method].kind;
            if !matches!(kind, MethodKind::Constructor | MethodKind::Library) {
                self.last_without_object.insert(call.type_name, index);
            }
            return None;
        };
        let address = (call.type_name, object);
        let lifeline = match (self.known.get(&address), self.latest_of_type.get(call.type_name)) {
            (Some(&lifeline), _) => lifeline,
            (None, Some(latest)) if objects_move && self.has_moved(latest, index) => {
                latest.lifeline
            }
            (None, _) => self.add(call.type_name, Role::Object),
        };
        self.known.insert(address, lifeline);
        self.latest_of_type.insert(call.type_name, Sighting { address, lifeline, call: index });
        Some(lifeline)
    }

    /// Whether call `index`, at a new address, is to the object of `latest`. Nothing marks a move,
    /// so this asks for its signs: the old address is never called again, and the object was passed
    /// by value, or was handed from `main` to an owner, or its owner has moved.
    fn has_moved(&self, latest: &Sighting, index: usize) -> bool {
        if self.last_calls[&latest.address] > index {
            return false;
        }
        let now = &self.logged[index];
        let is_open = std::iter::successors(now.parent, |&call| self.logged[call].parent)
            .any(|call| self.receivers[call] == Some(latest.lifeline));
        if is_open {
            return false;
        }
        if self.last_without_object.get(now.type_name).is_some_and(|&call| call > latest.call) {
            return true;
        }
        match (self.own_caller(latest.call), self.own_caller(index)) {
            (None, Some(_)) => true,
            (Some(old), Some(new)) => {
                self.receivers[old].is_some()
                    && self.receivers[old] == self.receivers[new]
                    && self.logged[old].object != self.logged[new].object
            }
            (_, None) => false,
        }
    }

    /// The innermost of the snippet's calls around call `index`. A library only passes calls on, so
    /// showing it must not change which objects are taken for one.
    fn own_caller(&self, index: usize) -> Option<usize> {
        std::iter::successors(self.logged[index].parent, |&call| self.logged[call].parent)
            .find(|&call| self.methods[self.logged[call].method].kind != MethodKind::Library)
    }

    fn add(&mut self, type_name: &str, role: Role) -> usize {
        self.lifelines.push(Lifeline { type_name: type_name.to_owned(), role });
        self.lifelines.len() - 1
    }

    /// A call without an object goes to the only object of its type, or else to the type itself.
    fn of_type(&mut self, type_name: &str) -> usize {
        let all = self.lifelines.iter().enumerate();
        let mut objects = all.filter(|(_, lifeline)| lifeline.type_name == type_name);
        match (objects.next(), objects.next()) {
            (Some((only, _)), None) => only,
            _ => self.add(type_name, Role::Type),
        }
    }

    fn into_tree(mut self) -> (Vec<Call>, Vec<Lifeline>) {
        let (mut types, mut threads) = (HashMap::default(), HashMap::default());
        let mut calls: Vec<Call> = Vec::new();
        for (index, logged) in self.logged.iter().enumerate() {
            let owner = &*self.methods[logged.method].owner;
            let type_name = if logged.type_name.is_empty() { owner } else { logged.type_name };
            let receiver = match self.receivers[index] {
                Some(object) => object,
                None => *types.entry(type_name).or_insert_with(|| self.of_type(type_name)),
            };
            let thread_name = if logged.thread == "main" { "main" } else { "thread" };
            let caller = match logged.parent {
                Some(parent) => calls[parent].receiver,
                None => *threads
                    .entry(logged.thread)
                    .or_insert_with(|| self.add(thread_name, Role::Thread)),
            };
            let (method, has_failed) = (logged.method, logged.has_failed);
            calls.push(Call { method, caller, receiver, has_failed, calls: Vec::new() });
        }
        // From the last call back, each is complete by the time that it joins its parent.
        let mut outermost = Vec::new();
        while let Some(mut call) = calls.pop() {
            call.calls.reverse();
            match self.logged[calls.len()].parent {
                Some(parent) => calls[parent].calls.push(call),
                None => outermost.push(call),
            }
        }
        outermost.reverse();
        (outermost, self.lifelines)
    }
}
