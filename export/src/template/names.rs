//! Templates put names straight into code, so each name that they get is an identifier.

use std::collections::{HashMap, HashSet};

/// In ASCII, with one `_` for each run of other characters than letters and digits.
pub(super) fn normalize(text: &str) -> String {
    let mut normal = String::new();
    for character in deunicode::deunicode(text).chars() {
        if character.is_ascii_alphanumeric() {
            normal.push(character);
        } else if !normal.ends_with('_') {
            normal.push('_');
        }
    }
    normal.trim_end_matches('_').to_owned()
}

/// Normalized, and neither empty nor starting with a digit.
pub(super) fn to_identifier(text: &str) -> String {
    let normal = normalize(text);
    match normal.chars().next() {
        None => "_empty".to_owned(),
        Some('0'..='9') => format!("_{normal}"),
        Some(_) => normal,
    }
}

/// The text itself if it is an identifier.
pub(super) fn identifier(text: &str) -> String {
    let is_one = text.starts_with(|it: char| !it.is_ascii_digit())
        && text.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
    if is_one { text.to_owned() } else { to_identifier(text) }
}

/// An identifier for each text, all different. A text that is one already has the first claim.
pub(super) fn distinct(texts: &[&str]) -> Vec<String> {
    let mut names: Vec<String> = texts.iter().map(|it| identifier(it)).collect();
    let mut order: Vec<usize> = (0..texts.len()).collect();
    order.sort_by_key(|&index| names[index] != texts[index]);
    let mut taken = HashSet::new();
    order.retain(|&index| !taken.insert(names[index].clone()));
    let mut counts = HashMap::new();
    for index in order {
        let stem = names[index].clone();
        let count = counts.entry(stem.clone()).or_insert(1_usize);
        while !taken.insert(names[index].clone()) {
            *count += 1;
            names[index] = format!("{stem}_{count}");
        }
    }
    names
}
