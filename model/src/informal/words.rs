//! Splits and compares the words of labels.

use crate::label::top_level;

/// Words for what has happened, which an event ends or starts with.
const HAPPENINGS: &str = "press pressed click clicked tap tapped released received timeout expired \
    elapsed tick event evt ev request command cmd signal detected done finished complete completed \
    failed failure error triggered trigger";
/// Words that stand side by side as outcomes, and are rarely an action.
const OUTCOMES: &str = "abort aborted cancel canceled cancelled complete completed denied disconnect \
    disconnected done error escape esc exception expired fail failed failure fault finished invalid \
    lost ok rejected success timeout";
/// What the name of an action starts with.
const VERBS: &str = "add apply beep begin call clear close create decrement delete disable display do emit \
    enable forward increment init initialize initialise load lock log mark notify open play print publish raise read \
    reload remove reply report reset restart retry return run save schedule send set show start stop \
    store turn unlock update write";

/// Whether a word, in any letter case, is one of a list with spaces between.
pub(crate) fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|it| it.eq_ignore_ascii_case(word))
}

/// What is equal for spellings that differ in letter case, wrapping, or an empty `()`.
pub(super) fn key(text: &str) -> String {
    crate::label::name_of(text).to_lowercase()
}

pub(super) fn count(text: &str) -> usize {
    text.split_whitespace().count()
}

/// The words of a text, and those inside its identifiers: `gotAck_now` has three.
pub(crate) fn pieces(text: &str) -> Vec<&str> {
    let mut found = Vec::new();
    for mut word in text.split(|it: char| !it.is_alphanumeric()).filter(|it| !it.is_empty()) {
        while let Some(at) = hump(word) {
            found.push(&word[..at]);
            word = &word[at..];
        }
        found.push(word);
    }
    found
}

fn hump(word: &str) -> Option<usize> {
    let mut pairs = word.chars().zip(word.char_indices().skip(1));
    pairs.find(|(before, (_, it))| before.is_lowercase() && it.is_uppercase()).map(|it| it.1.0)
}

pub(super) fn has_letters(text: &str) -> bool {
    text.contains(char::is_alphabetic)
}

pub(super) fn is_capitals(text: &str) -> bool {
    text.chars().filter(|it| it.is_uppercase()).count() > 1 && !text.contains(char::is_lowercase)
}

/// One word that is written as a program would have it: `GO`, `go_on`, `goOn` or `go()`.
pub(super) fn is_identifier(text: &str) -> bool {
    let name = text.strip_suffix("()").unwrap_or(text);
    name.chars().all(|it| it.is_alphanumeric() || "_.".contains(it))
        && has_letters(name)
        && (name != text || name.contains('_') || is_capitals(name) || hump(name).is_some())
}

pub(super) fn is_call(text: &str) -> bool {
    let mask = top_level(text.trim_end_matches(';'));
    let name = mask.split_once('(').filter(|_| mask.ends_with(')')).map_or("", |it| it.0);
    has_letters(name) && name.chars().all(|it| it.is_alphanumeric() || "_.:".contains(it))
}

pub(super) fn names_happening(text: &str) -> bool {
    let pieces = pieces(text);
    [pieces.first(), pieces.last()].into_iter().flatten().any(|it| is_among(it, HAPPENINGS))
}

pub(super) fn names_outcome(text: &str) -> bool {
    let pieces = pieces(text);
    pieces.last().is_some_and(|it| is_among(it, OUTCOMES))
        && (pieces.len() == 1 || !starts_with_verb(text))
}

pub(super) fn starts_with_verb(text: &str) -> bool {
    pieces(text).first().is_some_and(|it| is_among(it, VERBS))
}

/// What follows the first word, if that is one of a list.
pub(super) fn after_any<'a>(text: &'a str, list: &str) -> Option<&'a str> {
    let (first, rest) = text.split_once(char::is_whitespace)?;
    list.split(' ').any(|it| it == first.to_lowercase()).then(|| rest.trim())
}

/// The parts between separators that are outside brackets and quotes. A separator is in lower case,
/// and a space in it stands for any white space. Longer ones come first.
pub(super) fn split<'a>(text: &'a str, separators: &[&str]) -> Vec<&'a str> {
    let mask = top_level(text).to_ascii_lowercase();
    let spaced = mask.replace(['\n', '\t'], " ");
    let (mut parts, mut start) = (Vec::new(), 0);
    for (at, _) in mask.char_indices() {
        let stands_here =
            |it: &&&str| spaced[at..].starts_with(**it) || mask[at..].starts_with(**it);
        if let Some(separator) = separators.iter().find(stands_here).filter(|_| at >= start) {
            parts.push(text[start..at].trim());
            start = at + separator.len();
        }
    }
    parts.push(text[start..].trim());
    parts
}

/// The text before the first such separator, and all after it.
pub(super) fn split_once<'a>(text: &'a str, separators: &[&str]) -> Option<(&'a str, &'a str)> {
    let parts = split(text, separators);
    let rest = parts.get(1)?;
    Some((parts[0], text[crate::label::offset_in(text, rest)..].trim()))
}

/// The inside, if all of the text is in one pair of brackets.
pub(super) fn inside(text: &str, [open, close]: [char; 2]) -> Option<&str> {
    let mask = top_level(text);
    let hidden = mask.strip_prefix(open)?.strip_suffix(close)?;
    hidden.chars().all(|it| it == '_').then(|| text[1..text.len() - 1].trim())
}

pub(super) fn without_parentheses(text: &str) -> &str {
    inside(text, ['(', ')']).unwrap_or(text)
}

/// The text before brackets that end it and are set off by white space, and their inside.
pub(super) fn ending_in(text: &str, brackets: [char; 2]) -> Option<(&str, &str)> {
    let (before, end) = text.split_at(top_level(text).rfind(brackets[0])?);
    let inside = inside(end, brackets).filter(|it| !it.is_empty())?;
    before.ends_with(char::is_whitespace).then(|| (before.trim(), inside))
}

pub(super) fn without_bullet(line: &str) -> Option<&str> {
    let rest = line.trim().strip_prefix(['-', '*', '•', '·', '–', '◦'])?;
    rest.trim_start().starts_with(char::is_alphabetic).then(|| rest.trim())
}
