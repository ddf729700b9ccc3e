//! Reads what a recorder wrote. Each line is one of these, with tabs between its fields:
//!
//! ```text
//! > NUMBER THREAD METHOD OBJECT TYPE            a call starts; OBJECT is `-` if it is not known
//! + NUMBER THREAD OBJECT TYPE OWNER NAME COUNT  a call to a library starts, with COUNT arguments
//! < NUMBER THREAD returned|failed [RESULT]      a call ends; a library's names its result's type
//! !                                             the recorder has stopped, after too many calls
//! ```

use super::library::{LibraryCall, LibraryNames};
use super::{Method, Options, refusal};
use crate::language::program::Fault;
use std::collections::{BTreeMap, BTreeSet};

/// Far more than a diagram may show, yet few enough to be walked recursively.
const DEEPEST: usize = 200;

/// One call. The log's calls are listed in the order in which they started.
pub(super) struct Logged<'a> {
    pub thread: &'a str,
    /// The index of the call that made it.
    pub parent: Option<usize>,
    pub method: usize,
    pub object: Option<&'a str>,
    /// Empty if it is the method's owner.
    pub type_name: &'a str,
    pub has_failed: bool,
}

/// A call that has started, and not ended.
struct Open<'a> {
    number: &'a str,
    /// Its index among the calls, unless it is left out.
    index: Option<usize>,
    /// The index of the innermost call that is kept: this one, or one around it.
    innermost: Option<usize>,
    /// How many of the thread's open calls are kept.
    depth: usize,
}

#[derive(Default)]
struct Reader<'a> {
    calls: Vec<Logged<'a>>,
    /// The open calls of each thread.
    stacks: BTreeMap<&'a str, Vec<Open<'a>>>,
    /// The kept calls to libraries by their index, each with its result once that is known.
    library_calls: BTreeMap<usize, (LibraryCall<'a>, &'a str)>,
}

/// Adds to `methods` those of the `libraries` that were called. Any other call to a library is left
/// out, so that what it calls counts as called by the snippet.
pub(super) fn read<'a>(
    log: &'a str,
    methods: &mut Vec<Method>,
    libraries: &LibraryNames,
    options: &Options,
) -> Result<Vec<Logged<'a>>, Fault> {
    let mut reader = Reader::default();
    let mut seen = BTreeSet::new();
    for line in log.lines() {
        match line.split('\t').collect::<Vec<_>>()[..] {
            [">", number, thread, method, object, type_name] => {
                let method = method.parse().ok().filter(|method| *method < methods.len());
                let call = Logged::new(thread, method.ok_or_else(damaged)?, object, type_name);
                reader.start(number, call, options)?;
            }
            ["+", number, thread, object, type_name, owner, name, arguments] => {
                let call = LibraryCall { type_name, owner, name, has_arguments: arguments != "0" };
                seen.insert(call);
                if !libraries.shows(&call) {
                    reader.open(number, thread, None);
                } else if let Some(index) =
                    reader.start(number, Logged::new(thread, 0, object, type_name), options)?
                {
                    reader.library_calls.insert(index, (call, ""));
                }
            }
            ["<", number, thread, end] => reader.end(number, thread, end, "")?,
            ["<", number, thread, end, result] => reader.end(number, thread, end, result)?,
            ["!"] => {
                return Err(refusal(
                    "the snippet makes more than 100,000 calls",
                    "use a smaller example",
                ));
            }
            _ => return Err(damaged()),
        }
    }
    libraries.check(&seen)?;
    reader.add_library_methods(methods);
    Ok(reader.calls)
}

impl<'a> Logged<'a> {
    fn new(thread: &'a str, method: usize, object: &'a str, type_name: &'a str) -> Self {
        let object = Some(object).filter(|object| *object != "-");
        Self { thread, parent: None, method, object, type_name, has_failed: false }
    }
}

impl<'a> Reader<'a> {
    /// Returns the index of `call`, unless it lies too deep to be kept.
    fn start(
        &mut self,
        number: &'a str,
        mut call: Logged<'a>,
        options: &Options,
    ) -> Result<Option<usize>, Fault> {
        let outer = self.stacks.get(call.thread).and_then(|stack| stack.last());
        if outer.is_some_and(|outer| outer.depth >= DEEPEST) {
            if options.depth.is_none() {
                return Err(refusal(
                    format!("the calls nest more than {DEEPEST} deep"),
                    "use a smaller example, or show the first levels with `depth=3`",
                ));
            }
            self.open(number, call.thread, None);
            return Ok(None);
        }
        call.parent = outer.and_then(|outer| outer.innermost);
        let index = Some(self.calls.len());
        self.open(number, call.thread, index);
        self.calls.push(call);
        Ok(index)
    }

    fn open(&mut self, number: &'a str, thread: &'a str, index: Option<usize>) {
        let stack = self.stacks.entry(thread).or_default();
        let (around, depth) = stack.last().map_or((None, 0), |open| (open.innermost, open.depth));
        let depth = depth + usize::from(index.is_some());
        stack.push(Open { number, index, innermost: index.or(around), depth });
    }

    fn end(&mut self, number: &str, thread: &str, end: &str, result: &'a str) -> Result<(), Fault> {
        let open = self.stacks.get_mut(thread).and_then(Vec::pop);
        let Some(open) = open.filter(|open| open.number == number) else {
            return Err(overlapping());
        };
        if let Some(index) = open.index {
            self.calls[index].has_failed = end == "failed";
            if let Some(call) = self.library_calls.get_mut(&index) {
                call.1 = result;
            }
        }
        Ok(())
    }

    /// Calls that read alike share a method, so that they can fold into a loop.
    fn add_library_methods(&mut self, methods: &mut Vec<Method>) {
        let mut indices = BTreeMap::new();
        for (&index, &(call, result)) in &self.library_calls {
            let method = *indices.entry((call, result)).or_insert(methods.len());
            if method == methods.len() {
                methods.push(call.method(result));
            }
            self.calls[index].method = method;
        }
    }
}

fn overlapping() -> Fault {
    refusal(
        "the calls overlap instead of nesting, as asynchronous ones do",
        "await one call at a time, or remove `trace` and draw the diagram yourself",
    )
}

fn damaged() -> Fault {
    refusal("the record of the calls is damaged", "make the snippet end its threads before it ends")
}
