//! Which calls to libraries a trace shows.

use super::{Method, MethodKind, refusal, simple_name};
use crate::diagnostic::closest;
use crate::language::program::Fault;
use std::collections::BTreeSet;

/// The name for all calls to libraries.
const ALL: &str = "library";

/// The names in `show` that are not the snippet's own.
#[derive(Clone, Debug, Default)]
pub(crate) struct LibraryNames {
    names: Vec<String>,
    /// The snippet's own, to suggest for a misspelt one.
    own: Vec<String>,
}

/// What a log says of a call to a library.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct LibraryCall<'a> {
    /// The real receiver's.
    pub type_name: &'a str,
    /// The type or the trait through which it is called.
    pub owner: &'a str,
    /// Empty for a constructor that has no name.
    pub name: &'a str,
    pub has_arguments: bool,
}

impl LibraryNames {
    pub(super) fn among(show: &[String], own: &[&str]) -> Self {
        let mut names = show.to_vec();
        names.retain(|name| name.split('.').any(|part| !own.contains(&part)));
        Self { names, own: own.iter().map(|name| (*name).to_owned()).collect() }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    /// Whether a call of `method` is shown for some receiver.
    pub(crate) fn may_show(&self, method: &str) -> bool {
        let mut names = self.names.iter();
        names.any(|name| name.split_once('.').is_none_or(|(_, member)| member == method))
    }

    pub(super) fn shows(&self, call: &LibraryCall) -> bool {
        self.names.iter().any(|name| call.has_name(name))
    }

    /// Fails for a name that none of the run's `calls` has.
    pub(super) fn check(&self, calls: &BTreeSet<LibraryCall>) -> Result<(), Fault> {
        for name in self.names.iter().filter(|name| *name != ALL) {
            if calls.iter().any(|call| call.has_name(name)) {
                continue;
            }
            let mut known = Vec::new();
            for call in calls {
                known.extend([call.receiver(), call.owner, call.name]);
            }
            let hint = self.suggestion(name, known).unwrap_or_else(|| {
                format!("name a type, a method or `Type.method`; `show=\"{ALL}\"` shows them all")
            });
            let message = format!("the snippet has no `{name}`, and calls none in a library");
            return Err(refusal(message, hint));
        }
        Ok(())
    }

    /// Adds to `fault`, which says why libraries cannot be traced, that a name may be misspelt.
    pub(crate) fn explain(&self, mut fault: Fault) -> Fault {
        let mut names = self.names.iter().filter(|name| *name != ALL);
        if let Some(suggestion) = names.find_map(|name| self.suggestion(name, Vec::new())) {
            fault.hint = format!("{}; or {suggestion}", fault.hint);
        }
        fault
    }

    fn suggestion<'a>(&'a self, name: &str, mut known: Vec<&'a str>) -> Option<String> {
        known.extend(self.own.iter().map(String::as_str));
        known.push(ALL);
        let unknown = name.split('.').find(|part| !known.contains(part))?;
        Some(format!("did you mean `{}`?", closest(unknown, known)?))
    }
}

impl<'a> LibraryCall<'a> {
    fn receiver(&self) -> &'a str {
        if self.type_name.contains(':') { simple_name(self.type_name) } else { self.type_name }
    }

    fn has_name(&self, name: &str) -> bool {
        match name.split_once('.') {
            Some((owner, member)) => self.has_type(owner) && member == self.name,
            None => name == ALL || name == self.name || self.has_type(name),
        }
    }

    fn has_type(&self, name: &str) -> bool {
        name == self.owner || self.receiver().split(['.', ' ']).any(|part| part == name)
    }

    /// A compiled library does not keep the names of its parameters.
    pub(super) fn method(&self, result: &str) -> Method {
        Method {
            owner: self.owner.to_owned(),
            name: self.name.to_owned(),
            parameters: if self.has_arguments { vec!["…".to_owned()] } else { Vec::new() },
            result: if result.is_empty() { None } else { Some(result.to_owned()) },
            is_result_new: false,
            kind: MethodKind::Library,
        }
    }
}
