//! Finds names that are probably slips: one node's spelt in two ways, or what a failed formula left.

use foldhash::{HashMap, HashMapExt};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::error::quote;
use crate::io::explain::list;

/// What is left of a name without the differences that typing and spreadsheets make: case, accents, widths,
/// spaces and punctuation between words, zeros before a number, and the `.0` after one.
fn skeleton(name: &str) -> String {
    let name = name.trim_start_matches('\'');
    let name = match name.split_once('.') {
        Some((whole, zeros))
            if whole.parse::<i64>().is_ok() && zeros.bytes().all(|it| it == b'0') =>
        {
            whole
        }
        _ => name.trim_end_matches('.'),
    };
    if name.is_ascii() {
        return join(name.chars().map(|c| c.to_ascii_lowercase()), name.len());
    }
    let letters = name.nfkd().filter(|&c| !is_combining_mark(c));
    join(letters.flat_map(char::to_lowercase), name.len())
}

/// Drops the gaps between words, and the zeros before numbers.
fn join(letters: impl Iterator<Item = char>, room: usize) -> String {
    let mut letters = letters.peekable();
    let (mut skeleton, mut gap, mut in_number) = (String::with_capacity(room), None, false);
    while let Some(c) = letters.next() {
        let is_gap = c.is_whitespace() || matches!(c, '-' | '_' | '.' | ',' | '–');
        if is_gap && !skeleton.is_empty() && letters.peek().is_some() {
            // `1-12` and `11-2` differ, and so do `1.5` and `1-5`.
            gap = (in_number || gap.is_some()).then_some(if c == '.' { '.' } else { ' ' });
            in_number = false;
            continue;
        }
        let follows_a_point = gap == Some('.');
        skeleton.extend(gap.take().filter(|_| c.is_ascii_digit()));
        let leads = c == '0' && !in_number && !follows_a_point;
        if !(leads && letters.peek().is_some_and(char::is_ascii_digit)) {
            skeleton.push(if c == '’' { '\'' } else { c });
            in_number = c.is_ascii_digit();
        }
    }
    skeleton
}

/// A warning, if some names are alike. `place` tells where a node is first named.
pub(super) fn twins(names: &[String], place: impl Fn(usize) -> String) -> Option<String> {
    let mut seen = HashMap::with_capacity(names.len());
    let twins: Vec<(usize, usize)> = (names.iter().enumerate())
        .filter_map(|(node, name)| Some((seen.insert(skeleton(name), node)?, node)))
        .collect();
    let pairs = list(&twins, |(one, other)| {
        let (first, second) = (quote(&names[one]), quote(&names[other]));
        format!("{first} and {second} ({}, {})", place(one), place(other))
    });
    (!twins.is_empty())
        .then(|| format!("these names are alike, but count as different nodes: {pairs}"))
}

/// A warning, if some names are a spreadsheet's errors. All the rows that have one meet at a single node.
pub(super) fn failed_formulas(names: &[String], place: impl Fn(usize) -> String) -> Option<String> {
    const ERRORS: [&str; 8] = [
        "#N/A", "#REF!", "#NAME?", "#VALUE!", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!",
    ];
    let failed = (0..names.len()).filter(|&node| ERRORS.contains(&&*names[node]));
    let failed: Vec<usize> = failed.collect();
    let all = list(&failed, |node| {
        format!("{} ({})", quote(&names[node]), place(node))
    });
    (!failed.is_empty())
        .then(|| format!("these errors of a spreadsheet are taken as the names of nodes: {all}"))
}
