//! Turns free text into identifiers that are legal, distinct and stable.

use std::collections::HashMap;

use heck::{ToLowerCamelCase, ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};

/// A longer name, such as a block of code, is cut to this many words.
const WORD_LIMIT: usize = 8;

/// Symbols that tell conditions apart, longer ones first.
const OPERATORS: &[(&str, &str)] = &[
    (">=", "at least"),
    ("<=", "at most"),
    ("==", "is"),
    ("!=", "is not"),
    ("->", ""),
    ("++", "up"),
    ("--", "down"),
    (">", "above"),
    ("<", "below"),
    ("+", "plus"),
];

/// Names for what a name of nothing but punctuation is made of: the keys of a calculator.
const MARKS: &[(char, &str)] = &[
    ('-', "minus"),
    ('*', "star"),
    ('/', "slash"),
    ('=', "equals"),
    ('.', "dot"),
    (',', "comma"),
    ('#', "hash"),
];

#[derive(Clone, Copy)]
pub(super) enum Case {
    Snake,
    UpperSnake,
    Camel,
    Pascal,
}

impl Case {
    pub(super) fn apply(self, words: &str) -> String {
        match self {
            Self::Snake => words.to_snake_case(),
            Self::UpperSnake => words.to_shouty_snake_case(),
            Self::Camel => words.to_lower_camel_case(),
            Self::Pascal => words.to_upper_camel_case(),
        }
    }
}

/// Lower-case ASCII words for a text in any script. They start with `noun` if they would
/// otherwise be none, or start with a digit.
pub(super) fn words(text: &str, noun: &str) -> String {
    let mut text = deunicode::deunicode_with_tofu(text, " ").replace('\'', "");
    if text.contains(['>', '<', '=', '+', '-']) {
        for (symbol, name) in OPERATORS {
            text = text.replace(symbol, &format!(" {name} "));
        }
    }
    if !text.contains(char::is_alphanumeric) {
        let names = text.chars().filter_map(|mark| MARKS.iter().find(|it| it.0 == mark));
        text = names.map(|it| it.1).collect::<Vec<_>>().join(" ");
    }
    let snake = text.to_snake_case();
    let needs_noun = !snake.starts_with(|it: char| it.is_ascii_alphabetic());
    let words =
        needs_noun.then_some(noun).into_iter().chain(snake.split('_').filter(|it| !it.is_empty()));
    words.take(WORD_LIMIT).collect::<Vec<_>>().join(" ")
}

/// The words, and four digits that depend only on the exact text they stand for.
pub(super) fn with_fingerprint(words: &str, exact: &str) -> String {
    // FNV-1a, since the result must never change with the version of a library.
    let hash = exact
        .bytes()
        .fold(0x811c_9dc5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    format!("{words} {:04}", hash % 10_000)
}

/// Picks words for each item from its candidates, best first, so that no two are alike in any
/// letter case, nor like a reserved one.
///
/// When items collide, all of them move on. So no identifier passes from one item to another as
/// a machine is edited, which would change the meaning of the user's code without an error.
pub(super) fn distinct(candidates: &[Vec<String>], reserved: &[&str]) -> Vec<String> {
    let key = |words: &str| words.replace(' ', "");
    let mut choices = vec![0; candidates.len()];
    loop {
        let mut counts: HashMap<String, usize> = reserved.iter().map(|it| (key(it), 1)).collect();
        for (options, &choice) in candidates.iter().zip(&choices) {
            *counts.entry(key(&options[choice])).or_default() += 1;
        }
        let mut has_moved = false;
        for (options, choice) in candidates.iter().zip(&mut choices) {
            if counts[&key(&options[*choice])] > 1 && *choice + 1 < options.len() {
                *choice += 1;
                has_moved = true;
            }
        }
        if !has_moved {
            return numbered(
                candidates.iter().zip(choices).map(|(options, choice)| options[choice].clone()),
                reserved,
            );
        }
    }
}

/// Tells apart words that are alike by numbering all but the first. For private names.
pub(super) fn numbered(all: impl IntoIterator<Item = String>, reserved: &[&str]) -> Vec<String> {
    let key = |words: &str| words.replace(' ', "");
    let mut counts: HashMap<String, usize> = reserved.iter().map(|it| (key(it), 1)).collect();
    let number = |mut words: String| {
        let stem = words.clone();
        while counts.contains_key(&key(&words)) {
            let count = counts.entry(key(&stem)).and_modify(|count| *count += 1).or_default();
            words = format!("{stem} {count}");
        }
        counts.insert(key(&words), 1);
        words
    };
    all.into_iter().map(number).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_gives_words() {
        let texts = ["doorIsn't open?", "2nd gear", "Тест größe", "n >= 3", "*", "…?", ""];
        let expected = [
            "door isnt open",
            "x 2nd gear",
            "test grosse",
            "n at least 3",
            "star",
            "dot dot dot",
            "x",
        ];
        assert_eq!(texts.map(|text| words(text, "x")), expected);
    }

    #[test]
    fn look_alikes_all_move_on_whatever_their_order() {
        let candidates =
            |text: &str| vec![words(text, "x"), with_fingerprint(&words(text, "x"), text)];
        let forwards = distinct(&["go on", "GoOn", "stop"].map(candidates), &[]);
        let mut backwards = distinct(&["stop", "GoOn", "go on"].map(candidates), &[]);
        backwards.reverse();
        assert_eq!(forwards, backwards);
        assert!(
            forwards[0] != forwards[1]
                && !forwards.contains(&"go on".to_owned())
                && forwards[2] == "stop"
        );
    }

    #[test]
    fn numbers_do_not_collide_with_names() {
        assert_eq!(
            numbered(["a", "a 2", "a", "b"].map(str::to_owned), &["b"]),
            ["a", "a 2", "a 3", "b 2"]
        );
    }
}
