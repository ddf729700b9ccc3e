//! Ordinary input in every spelling, hostile input, and faults of the machine.

#[path = "../common/mod.rs"]
mod common;

#[cfg(unix)]
mod boundaries;
mod cases;
mod checks;
mod cost;
#[cfg(unix)]
mod faults;
mod figures;
mod front_matter;
mod library_traces;
mod limits;
mod migrating;
mod obsidian;
mod private;
mod properties;
mod sanitising;
mod spellings;
mod traces;
