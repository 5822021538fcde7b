//! The plain text of a label that may have creole, tags and escapes.

const TAGS: &[&str] = &[
    "b", "i", "u", "s", "w", "color", "back", "size", "font", "sub", "sup", "strike", "del",
    "plain", "code", "img", "text",
];
const PAIRS: &[&str] = &["**", "//", "\"\"", "--", "__", "~~"];
/// Markup is closed within this many bytes, which keeps a long line from taking quadratic time.
const REACH: usize = 1000;

pub(super) fn to_text(written: &str) -> String {
    unescape(strip(written).trim())
}

/// Whether [`to_text`] drops any markup.
pub(super) fn has_formatting(written: &str) -> bool {
    strip(written).replace('~', "") != written.replace('~', "")
}

fn near(text: &str) -> &str {
    &text[..text.floor_char_boundary(REACH)]
}

fn strip(written: &str) -> String {
    let (mut text, mut rest) = (String::new(), written);
    let mut open: Vec<&str> = Vec::new();
    while let Some(first) = rest.chars().next() {
        let pair = PAIRS.iter().copied().find(|it| rest.starts_with(it));
        let length = if let Some(pair) = pair.filter(|it| open.contains(it)) {
            open.retain(|it| *it != pair);
            2
        } else if let Some(pair) = pair.filter(|it| opens(&text, it, near(&rest[2..]))) {
            open.push(pair);
            2
        } else if first == '~' && rest[1..].starts_with(|it| "*/\"-_<[#=".contains(it)) {
            text.push_str(&rest[1..2]);
            2
        } else if let Some(length) = tag_length(near(rest)) {
            length
        } else if let Some((link, _)) =
            near(rest).strip_prefix("[[").and_then(|it| it.split_once("]]"))
            && link.contains("://")
        {
            text.push_str(link.split_once(' ').map_or(link, |it| it.1));
            link.len() + 4
        } else {
            text.push(first);
            first.len_utf8()
        };
        rest = &rest[length..];
    }
    text
}

/// Only a pair around whole words is emphasis: `x--; y--` and `a__b__c` are code.
fn opens(before: &str, pair: &str, after: &str) -> bool {
    let starts_word = before.is_empty()
        || before.ends_with("\\n")
        || before.ends_with(|it: char| it.is_whitespace() || "([/".contains(it));
    let Some((inside, rest)) = after.split_once(pair) else { return false };
    starts_word
        && inside.starts_with(|it: char| it.is_alphanumeric() || "<*/_«&[".contains(it))
        && !inside.ends_with(char::is_whitespace)
        && !rest.starts_with(char::is_alphanumeric)
}

fn tag_length(text: &str) -> Option<usize> {
    let (inside, _) = text.strip_prefix('<')?.split_once('>').filter(|it| !it.0.contains('<'))?;
    let name = inside.trim_start_matches('/').split([':', ' ', '=']).next()?;
    let is_tag = TAGS.iter().any(|it| it.eq_ignore_ascii_case(name))
        && (name.len() > 1 || !inside.contains(' '));
    let is_icon = inside.starts_with(['&', '$']) && !inside.contains(' ');
    (is_tag || is_icon).then_some(inside.len() + 2)
}

fn unescape(written: &str) -> String {
    let (mut text, mut rest) = (String::new(), written);
    while let Some(first) = rest.chars().next() {
        let (letter, length) = match rest.as_bytes() {
            [b'\\', b'n' | b'l' | b'r', ..] => ('\n', 2),
            [b'\\', b't', ..] => ('\t', 2),
            [b'\\', b'\\', ..] => ('\\', 2),
            _ => (code_point(rest, "<U+", '>', 16).or_else(|| code_point(rest, "&#", ';', 10)))
                .unwrap_or((first, first.len_utf8())),
        };
        text.push(letter);
        rest = &rest[length..];
    }
    text
}

fn code_point(text: &str, open: &str, close: char, radix: u32) -> Option<(char, usize)> {
    let (digits, _) = near(text.strip_prefix(open)?).split_once(close)?;
    let letter = char::from_u32(u32::from_str_radix(digits, radix).ok()?)?;
    Some((letter, open.len() + digits.len() + 1))
}
