//! Keeps the terms of unchanged notes from an earlier build, so that only the others are read.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::collect::Collected;
use super::postings::Postings;

/// Enough for a note, and for what surrounds a term, in the saved JSON.
const NOTE_BYTES: usize = 32;
const PUNCTUATION_BYTES: usize = 8;

/// Where the terms wait between builds. Whatever it loads, it must have been given to save.
pub(crate) trait Store: Sync {
    /// Empty if there is nothing.
    fn load(&self) -> Vec<u8>;
    fn save(&self, bytes: &[u8]);
}

#[derive(Default, Serialize, Deserialize)]
struct Saved<Term, Text> {
    /// The fingerprint and the length of each note.
    notes: Vec<(u64, char)>,
    terms: Vec<(Term, Text)>,
}

/// What `store` knows of the notes with these fingerprints, under their present numbers.
pub(super) fn load(store: &dyn Store, fingerprints: &[u64]) -> Collected {
    let bytes = store.load();
    let saved: Saved<String, &str> = serde_json::from_slice(&bytes).unwrap_or_default();
    let numbers = renumber(saved.notes.iter().map(|(fingerprint, _)| *fingerprint), fingerprints);
    let terms = saved.terms.into_par_iter();
    let terms =
        terms.filter_map(|(term, text)| Some((term, Postings::renumbered(text, &numbers)?)));
    Collected { terms: terms.collect(), lengths: renumber_lengths(&saved.notes, &numbers) }
}

pub(super) fn save(store: &dyn Store, fingerprints: &[u64], all: &Collected) {
    let digits = all.lengths.iter().map(|(_, digit)| *digit);
    let saved = Saved {
        notes: fingerprints.iter().copied().zip(digits).collect(),
        terms: all.terms.iter().map(|(term, postings)| (term, postings.as_str())).collect(),
    };
    // A buffer that grew by doubling would set the build's peak of memory.
    let of_terms =
        saved.terms.iter().map(|(term, text)| term.len() + text.len() + PUNCTUATION_BYTES);
    let mut bytes = Vec::with_capacity(of_terms.sum::<usize>() + saved.notes.len() * NOTE_BYTES);
    serde_json::to_writer(&mut bytes, &saved).expect("strings and numbers always serialise");
    store.save(&bytes);
}

/// As [`load`], for terms that are in memory. Only lists with a changed or moved note are rewritten.
pub(super) fn keep_unchanged(mut all: Collected, earlier: &[u64], present: &[u64]) -> Collected {
    let numbers = renumber(earlier.iter().copied(), present);
    let mut changed: Vec<_> = (0..numbers.len() as u32).collect();
    changed.retain(|&note| numbers[note as usize] != Some(note));
    all.terms.par_iter_mut().for_each(|(_, postings)| {
        if postings.holds_any(&changed) {
            *postings = Postings::renumbered(postings.as_str(), &numbers).unwrap_or_default();
        }
    });
    all.terms.retain(|(_, postings)| !postings.is_empty());
    Collected { terms: all.terms, lengths: renumber_lengths(&all.lengths, &numbers) }
}

/// Each earlier note's present number, if it is unchanged. The numbers rise, as postings must.
fn renumber(earlier: impl Iterator<Item = u64>, present: &[u64]) -> Vec<Option<u32>> {
    let present: foldhash::HashMap<_, _> = present.iter().copied().zip(0..).collect();
    let mut numbers = Vec::new();
    let mut lowest = 0;
    for fingerprint in earlier {
        let number = present.get(&fingerprint).copied().filter(|number| *number >= lowest);
        if let Some(number) = number {
            lowest = number + 1;
        }
        numbers.push(number);
    }
    numbers
}

fn renumber_lengths<T>(lengths: &[(T, char)], numbers: &[Option<u32>]) -> Vec<(u32, char)> {
    let pairs = numbers.iter().zip(lengths);
    pairs.filter_map(|(number, (_, digit))| Some(((*number)?, *digit))).collect()
}
