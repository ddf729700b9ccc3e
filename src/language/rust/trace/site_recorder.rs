// Added to `recorder.rs` in a program whose calls to libraries are traced. `decoder.rs` describes
// the lines. Each function hands its value on unchanged.

use std::any::type_name;
use std::marker::PhantomData;

/// Lives from before a call's receiver is evaluated until the call has ended.
pub(crate) struct Site {
    index: usize,
    was_panicking: bool,
}

pub(crate) fn site(index: usize) -> Site {
    Site { index, was_panicking: thread::panicking() }
}

impl Site {
    pub(crate) fn on<T: ?Sized>(self, _receiver: PhantomData<T>) -> Site {
        note_type(self.index, type_name::<T>());
        self
    }

    pub(crate) fn started(self) -> Site {
        start(self.index);
        self
    }

    pub(crate) fn end<T>(self, result: T) -> T {
        note(")", self.index, type_name::<T>());
        result
    }

    /// The tuple keeps the type that is expected of a borrowed result from being asked of the result.
    pub(crate) fn end_in_tuple<T>(self, result: T) -> (T,) {
        (self.end(result),)
    }
}

impl Drop for Site {
    fn drop(&mut self) {
        if thread::panicking() && !self.was_panicking {
            note("x", self.index, "");
        }
    }
}

/// Notes the type of a receiver, or of a function that is called by its path.
pub(crate) fn target<T>(site: usize, value: T) -> T {
    note_type(site, type_name::<T>());
    value
}

pub(crate) fn start_after<T>(site: usize, value: T) -> T {
    start(site);
    value
}

pub(crate) fn start(site: usize) {
    {
        let mut log = LOG.lock().unwrap();
        log.1 += 1;
        if log.1 == MOST_CALLS + 1 {
            write(&mut log.0, "!\n".to_string());
        }
    }
    note("(", site, "");
}

pub(crate) fn type_of<T: ?Sized>(_place: &T) -> PhantomData<T> {
    PhantomData
}

pub(crate) fn unknown<T: ?Sized>() -> PhantomData<T> {
    PhantomData
}

pub(crate) fn never() -> ! {
    std::process::abort()
}

fn note_type(site: usize, name: &str) {
    note(":", site, &format!("{}\t{}", name, module_path!()));
}

fn note(sign: &str, site: usize, fields: &str) {
    let mut log = LOG.lock().unwrap();
    if log.1 <= MOST_CALLS {
        write(&mut log.0, format!("{}\t{}\t{}\t{}\n", sign, thread(), site, fields));
    }
}
