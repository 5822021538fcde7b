//! Reads a `TriggerMap`, whose rules such as `KEY => UP, DOWN` are event groups.

use std::collections::BTreeMap;

use super::without_comments;

/// The groups, and the lines that are no part of a rule.
pub(super) fn parse(text: &str) -> (BTreeMap<String, Vec<String>>, Vec<String>) {
    let (mut groups, mut unread) = (BTreeMap::<String, Vec<String>>::new(), Vec::new());
    let mut name = None;
    for line in without_comments(text).lines().map(str::trim).filter(|it| !it.is_empty()) {
        // A rule may go on in the next line.
        let list = match line.split_once("=>") {
            Some((start, list)) => {
                name = Some(start.trim().to_owned()).filter(|it| is_name(it) && !it.contains('*'));
                list
            }
            None => line,
        };
        match name.clone().zip(members(list)) {
            Some((name, members)) => groups.entry(name).or_default().extend(members),
            None => unread.push(line.to_owned()),
        }
    }
    (groups, unread)
}

fn is_name(word: &str) -> bool {
    !word.is_empty() && word.chars().all(|it| it.is_alphanumeric() || "_$*".contains(it))
}

fn members(list: &str) -> Option<Vec<String>> {
    let is_separator = |it: char| it == ',' || it.is_whitespace();
    let (mut members, mut rest) = (Vec::new(), list.trim_start_matches(is_separator));
    while !rest.is_empty() {
        let end = match rest.strip_prefix('/') {
            Some(pattern) => pattern.find('/')? + 2,
            None => Some(rest.find(is_separator).unwrap_or(rest.len()))
                .filter(|&it| is_name(&rest[..it]))?,
        };
        members.push(rest[..end].to_owned());
        rest = rest[end..].trim_start_matches(is_separator);
    }
    Some(members)
}

#[cfg(test)]
mod tests {
    #[test]
    fn rules_may_span_lines_and_hold_patterns() {
        let (groups, unread) = super::parse(
            "// keys\nKEY => UP,\n  DOWN_* /* both */\nDIGIT => /N[0-9]{1,2}/, KEY\nODD -> X + Y",
        );
        assert_eq!(groups["KEY"], ["UP", "DOWN_*"]);
        assert_eq!(groups["DIGIT"], ["/N[0-9]{1,2}/", "KEY"]);
        assert_eq!(unread, ["ODD -> X + Y"]);
    }
}
