//! The ways in which a text is damaged.

use fastrand::Rng;

/// Punctuation and keywords of the grammars, and characters of several bytes.
const PIECES: &[&str] = &[
    "{", "}", "[", "]", "(", ")", "<", ">", "\"", "'", "`", "\\", "/", "|", "&", "!", ":", ";",
    ",", ".", "=", "#", "%", "$", "*", "-", " ", "\n", "\t", "\r", "->", "-->", "--", "[*]", "[H]",
    "/*", "<!--", "&#0;", "&x;", "\\n", "else", "if ", "in(", "after ", "state ", "raise ", "é",
    "İ", "状", "🚦", "\u{a0}", "\u{301}", "\u{feff}", "\u{2028}",
];

const NUMBERS: &[&str] = &[
    "0",
    "-1",
    "0.0000001",
    "999999",
    "999999999",
    "4294967296",
    "9223372036854775807",
    "1e300",
    "nan",
    "inf",
];

/// Mostly one fault, since several seldom leave anything that opens.
pub(super) fn scrambled(text: &str, random: &mut Rng) -> String {
    let mut text = text.to_owned();
    for _ in 0..[1, 1, 2, 5][random.usize(..4)] {
        text = match random.usize(..4) {
            0 => with_other_characters(&text, random),
            1 => with_other_lines(&text, random),
            2 => with_other_word(&text, random),
            _ => with_other_number(&text, random),
        };
    }
    text
}

/// Cut anywhere, even inside a character.
pub(super) fn truncated(text: &str, random: &mut Rng) -> Vec<u8> {
    text.as_bytes()[..random.usize(..=text.len())].to_vec()
}

/// In UTF-8, a code page or UTF-16, with a few bytes that may not fit it.
pub(super) fn with_other_bytes(text: &str, random: &mut Rng) -> Vec<u8> {
    let mut bytes: Vec<u8> = match random.usize(..3) {
        0 => text.into(),
        1 => text.chars().map(|it| it as u8).collect(),
        _ => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    };
    for _ in 0..random.usize(1..4) {
        let at = random.usize(..bytes.len());
        bytes[at] = random.u8(0x80..);
    }
    bytes
}

fn with_other_characters(text: &str, random: &mut Rng) -> String {
    let start = text.floor_char_boundary(random.usize(..=text.len()));
    let end = text.floor_char_boundary(start + [0, 0, 1, 8][random.usize(..4)]);
    let piece = PIECES[random.usize(..PIECES.len())].repeat([0, 1, 1, 1, 300][random.usize(..5)]);
    [&text[..start], &piece, &text[end..]].concat()
}

fn with_other_lines(text: &str, random: &mut Rng) -> String {
    let mut lines: Vec<&str> = text.split('\n').collect();
    let (one, other) = (random.usize(..lines.len()), random.usize(..lines.len()));
    match random.usize(..3) {
        0 => _ = lines.remove(one),
        1 => lines.insert(one, lines[other]),
        _ => lines.swap(one, other),
    }
    lines.join("\n")
}

/// Keeps the syntax whole, and so reaches ids, kinds and nesting.
fn with_other_word(text: &str, random: &mut Rng) -> String {
    let words = runs(text, char::is_alphanumeric);
    let (Some(old), Some(new)) = (random.choice(&words), random.choice(&words)) else {
        return text.to_owned();
    };
    replaced(text, old, new)
}

fn with_other_number(text: &str, random: &mut Rng) -> String {
    match random.choice(runs(text, |it| it.is_ascii_digit() || it == '.')) {
        Some(old) => replaced(text, old, NUMBERS[random.usize(..NUMBERS.len())]),
        None => with_other_characters(text, random),
    }
}

fn runs(text: &str, belongs: fn(char) -> bool) -> Vec<&str> {
    text.split(|it| !belongs(it)).filter(|it| !it.is_empty()).collect()
}

/// `old` is a slice of `text`.
fn replaced(text: &str, old: &str, new: &str) -> String {
    let start = harelkit_model::label::offset_in(text, old);
    [&text[..start], new, &text[start + old.len()..]].concat()
}
