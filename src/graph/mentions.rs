//! Automatic links: the first mention in prose of another note's title or alias.

use super::{Destination, Page, PageId};
use crate::config::Settings;
use crate::note::{Body, Element, Node, TextRange};
use crate::paths;
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;
use std::ops::Range;
use std::sync::Arc;

/// Longer names are not looked for, which bounds the work for each word of prose.
const MOST_WORDS: usize = 16;
/// Raw elements whose text is not prose, or cannot hold a link.
const NOT_PROSE: &[&str] = &[
    "a", "code", "pre", "kbd", "samp", "tt", "var", "summary", "h1", "h2", "h3", "h4", "h5", "h6",
    "script", "style", "textarea", "button",
];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Mention {
    pub text: TextRange,
    pub page: PageId,
}

pub(super) fn find_all(
    pages: &[Arc<Page>],
    destinations: &[Vec<Destination>],
    settings: &Settings,
) -> Vec<Vec<Mention>> {
    if !settings.autolink {
        return vec![Vec::new(); pages.len()];
    }
    let trie = Trie::of(pages);
    pages
        .par_iter()
        .zip(destinations)
        .enumerate()
        .map(|(id, (page, destinations))| find(id, &page.note.body, destinations, &trie))
        .collect()
}

fn find(own: PageId, body: &Body, destinations: &[Destination], trie: &Trie) -> Vec<Mention> {
    let mut mentions = Vec::new();
    let mut linked = HashSet::from_iter([own]);
    let mut links = body.links.iter().zip(destinations).peekable();
    for run in prose(body) {
        for (text, page) in trie.matches(&body.text, run) {
            // A link that the author wrote earlier was the first mention.
            while let Some((_, destination)) =
                links.next_if(|(link, _)| link.text.start() <= text.start)
            {
                linked.extend(destination.page());
            }
            if linked.insert(page) {
                mentions.push(Mention { text: TextRange::new(text), page });
            }
        }
    }
    mentions
}

/// The unbroken runs of text outside headings, links and code.
fn prose(body: &Body) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    let (mut barred, mut is_unbroken) = (0_usize, false);
    let closes_barred = |html: &str| html.split("</").skip(1).filter(|tag| is_barred(tag)).count();
    let opens_barred = |html: &str| html.split('<').skip(1).filter(|tag| is_barred(tag)).count();
    for node in &body.nodes {
        match *node {
            Node::Text(span) if barred == 0 => {
                match runs.last_mut().filter(|run| is_unbroken && span.start() <= run.end + 1) {
                    Some(run) => run.end = span.end(),
                    None => runs.push(span.start()..span.end()),
                }
            }
            Node::Open(element) if bars_links(element) => barred += 1,
            Node::Close(element) if bars_links(element) => barred = barred.saturating_sub(1),
            Node::Tag(at) => barred += usize::from(is_barred(&body.tags[at].name)),
            Node::Markup(at) => {
                barred = (barred + opens_barred(&body.markup[at]))
                    .saturating_sub(closes_barred(&body.markup[at]))
            }
            _ => {}
        }
        is_unbroken = matches!(node, Node::Text(_)) || is_unbroken && *node == Node::SoftBreak;
    }
    runs
}

fn bars_links(element: Element) -> bool {
    matches!(
        element,
        Element::Heading(_)
            | Element::Link(_)
            | Element::CalloutTitle(_)
            | Element::TabTitle
            | Element::HashTag(_)
    )
}

fn is_barred(tag: &str) -> bool {
    let name = tag.split(|c: char| !c.is_ascii_alphanumeric()).next().unwrap_or("");
    NOT_PROSE.iter().any(|barred| barred.eq_ignore_ascii_case(name))
}

/// Names by their words. State 0 is the root.
struct Trie<'a> {
    words: HashMap<String, usize>,
    steps: HashMap<(usize, usize), usize>,
    /// The name that ends in each state, and its page; no page if several share it.
    ends: HashMap<usize, (&'a str, Option<PageId>)>,
}

impl<'a> Trie<'a> {
    fn of(pages: &'a [Arc<Page>]) -> Self {
        let mut trie =
            Self { words: HashMap::default(), steps: HashMap::default(), ends: HashMap::default() };
        for (id, page) in pages
            .iter()
            .enumerate()
            .filter(|(_, page)| !page.meta_with(|meta| meta.shuns_autolink).shuns_autolink)
        {
            for name in [&page.title]
                .into_iter()
                .chain(page.note.meta.aliases.iter().map(|alias| &alias.text))
            {
                trie.insert(name, id);
            }
        }
        trie
    }

    fn insert(&mut self, name: &'a str, page: PageId) {
        if !name.contains(char::is_alphabetic) {
            return;
        }
        let mut state = 0;
        for word in words(name, 0..name.len()) {
            let (next_word, next_state) = (self.words.len(), self.steps.len() + 1);
            let word = *self.words.entry(paths::fold_case(&name[word])).or_insert(next_word);
            state = *self.steps.entry((state, word)).or_insert(next_state);
        }
        let (_, owner) = self.ends.entry(state).or_insert((name, Some(page)));
        *owner = owner.filter(|owner| *owner == page);
    }

    /// From left to right, the longest name at each word.
    fn matches(&self, text: &str, run: Range<usize>) -> Vec<(Range<usize>, PageId)> {
        let number = |word: &str| {
            if word.bytes().all(|byte| byte.is_ascii_lowercase()) {
                self.words.get(word)
            } else {
                self.words.get(&paths::fold_case(word))
            }
        };
        let words: Vec<_> =
            words(text, run).map(|word| (number(&text[word.clone()]).copied(), word)).collect();
        let (mut found, mut first) = (Vec::new(), 0);
        while first < words.len() {
            let states = words[first..].iter().take(MOST_WORDS).scan(0, |state, (word, _)| {
                *state = *self.steps.get(&(*state, (*word)?))?;
                Some(*state)
            });
            let longest = states
                .enumerate()
                .filter_map(|(extra, state)| Some((extra, self.ends.get(&state)?)))
                .last();
            if let Some((extra, (name, page))) = longest {
                let span = words[first].1.start..words[first + extra].1.end;
                // "IT" is not "it", and "C" is not the start of "C++".
                let is_other_word = !name.contains(char::is_lowercase)
                    && name.contains(char::is_uppercase)
                    && text[span.clone()].contains(char::is_lowercase)
                    || text[..span.start].ends_with(is_word_letter)
                    || text[span.end..].starts_with(|c| is_word_letter(c) || c == '+' || c == '#');
                found.extend(page.filter(|_| !is_other_word).map(|page| (span, page)));
                first += extra;
            }
            first += 1;
        }
        found
    }
}

/// Chinese and Japanese have no spaces, so each of their characters is a word.
fn is_word_letter(c: char) -> bool {
    (c.is_alphanumeric()
        || c == '_'
        || !c.is_ascii() && unicode_normalization::char::is_combining_mark(c))
        && !matches!(c, '\u{2E80}'..='\u{9FFF}')
}

/// Words and single marks of punctuation. Spaces and hyphens only separate them.
fn words(text: &str, run: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let mut at = run.start;
    std::iter::from_fn(move || {
        let rest = text[at..run.end].trim_start_matches(|c: char| c.is_whitespace() || c == '-');
        let first = rest.chars().next()?;
        let start = run.end - rest.len();
        at = start
            + if is_word_letter(first) {
                rest.find(|c| !is_word_letter(c)).unwrap_or(rest.len())
            } else {
                first.len_utf8()
            };
        Some(start..at)
    })
}
