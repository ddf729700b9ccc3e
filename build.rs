//! Compiles `grammars/` into a dump that the highlighter embeds.
//!
//! Two rewrites make the grammars faster without changing what they match, so that their source
//! can stay readable.

use std::collections::{BTreeMap, BTreeSet};
use std::error::Error;
use std::path::Path;
use std::{env, fs};
use syntect::parsing::syntax_definition::{MatchPattern, Pattern};
use syntect::parsing::{Regex, SyntaxDefinition, SyntaxSetBuilder};

const TOKENS_PER_MATCH: usize = 6;
const INITIALS_PER_GROUP: usize = 8;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=grammars");
    // The themes are embedded, and the compiler does not notice a new file among them.
    println!("cargo::rerun-if-changed=themes");
    let mut grammars = SyntaxSetBuilder::new();
    for language in ["java", "rust"] {
        let path = format!("grammars/{language}.sublime-syntax");
        grammars.add(compile(&path).map_err(|error| format!("{path}: {error}"))?);
    }
    let dump = Path::new(&env::var("OUT_DIR")?).join("grammars.dump");
    Ok(syntect::dumps::dump_to_uncompressed_file(&grammars.build(), dump)?)
}

fn compile(path: &str) -> Result<SyntaxDefinition, Box<dyn Error>> {
    let mut grammar = SyntaxDefinition::load_from_str(&fs::read_to_string(path)?, true, None)?;
    let main = grammar.contexts.get_mut("main").and_then(|main| main.patterns.first_mut());
    let Some(Pattern::Match(next_token)) = main else {
        return Err("`main` must start with the rule that matches the next token".into());
    };
    let mut regex = next_token.regex.regex_str().to_owned();
    for (_, list) in grammar.variables.iter().filter(|(name, _)| name.ends_with("_words")) {
        let words: Vec<_> = list.split('|').map(str::trim).collect();
        regex = regex.replace(&format!("(?:{list})"), &word_list(&words));
    }
    repeat(next_token, &regex)?;
    Ok(grammar)
}

/// Most words are not in the list, so a look at their first two letters rules out a whole group.
fn word_list(words: &[&str]) -> String {
    let mut sorted = words.to_vec();
    sorted.sort_unstable();
    let by_initial: Vec<_> = sorted.chunk_by(|a, b| a.chars().next() == b.chars().next()).collect();
    let mut groups = Vec::new();
    for group in by_initial.chunks(INITIALS_PER_GROUP) {
        let words = group.concat();
        let (first, second) = (letters_at(&words, 0), letters_at(&words, 1));
        groups.push(format!("(?=[{first}][{second}]){}", prefix_tree(&words)));
    }
    format!("(?:{})", groups.join("|"))
}

/// Each word must have a letter at `position`.
fn letters_at(words: &[&str], position: usize) -> String {
    let letters: BTreeSet<char> =
        words.iter().filter_map(|word| word.chars().nth(position)).collect();
    letters.into_iter().collect()
}

/// Oniguruma tries alternatives one by one, so `case|catch|do` becomes `ca(?:se|tch)|do`.
fn prefix_tree(words: &[&str]) -> String {
    let mut endings: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for word in words {
        let (first, rest) = word.split_at(word.ceil_char_boundary(1));
        endings.entry(first).or_default().push(rest);
    }
    // In reverse, so that a word comes before its own prefix.
    let branches: Vec<_> = (endings.iter().rev())
        .map(|(&first, rests)| match first {
            "" => String::new(),
            _ => format!("{first}{}", prefix_tree(rests)),
        })
        .collect();
    match branches.as_slice() {
        [only] => only.clone(),
        _ => format!("(?:{})", branches.join("|")),
    }
}

/// syntect allocates a dozen times for each match, so one match should find several tokens.
fn repeat(rule: &mut MatchPattern, regex: &str) -> Result<(), Box<dyn Error>> {
    let captures = rule.captures.take().unwrap_or_default();
    let groups = captures.iter().map(|(group, _)| *group).max().unwrap_or(0);
    let copy =
        |n: usize| captures.iter().map(move |(group, scope)| (group + n * groups, scope.clone()));
    rule.captures = Some((0..TOKENS_PER_MATCH).flat_map(copy).collect());

    let step = regex.strip_prefix(r"(?x)\G").ok_or(r"the first rule must start with `(?x)\G`")?;
    let regex = format!(r"(?x)\G{}", step.repeat(TOKENS_PER_MATCH));
    if let Some(error) = Regex::try_compile(&regex) {
        return Err(error);
    }
    rule.regex = Regex::new(regex);
    Ok(())
}
