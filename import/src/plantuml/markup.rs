//! The plain text of a label that may have creole, tags and escapes.
//!
//! PlantUML applies its markup to guards and actions too, and so shows `&= ~_BV(3)` without the
//! `~`. Their author means the code as typed, so in guards and actions only text that cannot be
//! code is treated as markup.

const PAIRS: &[&str] = &["**", "//", "\"\"", "--", "__", "~~"];
/// Tags that need no argument, and apply to the end of the line if they are not closed.
const STYLES: &[&str] = &["b", "i", "u", "s", "w", "strike", "del", "plain"];
/// Tags that apply only if they are closed.
const ENCLOSING: &[&str] = &["sub", "sup"];
const WITH_ARGUMENT: &[&str] = &["color", "back", "size", "font", "img"];
/// Markup is closed within this many bytes, which keeps a long line from taking quadratic time.
const REACH: usize = 1000;

/// Of a name, a note or a title.
pub(super) fn to_text(written: &str) -> String {
    unescape(strip(written, false).trim(), false)
}

/// Of an arrow's label or a line of a body.
pub(super) fn to_label(written: &str) -> String {
    unescape(strip(written, true).trim(), true)
}

/// Of a label for a tool that knows no markup.
pub(super) fn to_code(written: &str) -> String {
    unescape(written.trim(), true)
}

/// Whether [`to_text`], or for a label [`to_label`], drops any markup.
pub(super) fn has_formatting(written: &str, is_label: bool) -> bool {
    strip(written, is_label).replace('~', "") != written.replace('~', "")
}

fn near(text: &str) -> &str {
    &text[..text.floor_char_boundary(REACH)]
}

fn strip(written: &str, is_label: bool) -> String {
    let (mut text, mut rest) = (String::new(), written);
    let mut open: Vec<&str> = Vec::new();
    let mut is_code = is_label && (written.contains([';', '=']) || written.contains("()"));
    while let Some(first) = rest.chars().next() {
        let pair = PAIRS.iter().copied().find(|it| rest.starts_with(it));
        let length = if let Some(pair) = pair.filter(|it| open.contains(it)) {
            open.retain(|it| *it != pair);
            2
        } else if let Some(pair) = pair.filter(|it| opens(&text, it, near(&rest[2..]), is_code)) {
            open.push(pair);
            2
        } else if first == '~' && is_escaped(&rest[1..], is_code) {
            text.push_str(&rest[1..2]);
            is_code |= is_label && rest[1..].starts_with('[');
            2
        } else if let Some(length) = tag_length(near(rest), is_code && ends_in_name(&text)) {
            length
        } else if let Some((link, _)) =
            near(rest).strip_prefix("[[").and_then(|it| it.split_once("]]"))
            && link.contains("://")
        {
            text.push_str(link.split_once(' ').map_or(link, |it| it.1));
            link.len() + 4
        } else {
            text.push(first);
            is_code |= is_label && "[/".contains(first);
            first.len_utf8()
        };
        rest = &rest[length..];
    }
    text
}

fn is_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

fn ends_in_name(text: &str) -> bool {
    text.ends_with(is_word) && !["\\n", "\\l", "\\r"].iter().any(|it| text.ends_with(it))
}

/// Whether a `~` only keeps what follows from being markup, and is no operator.
fn is_escaped(after: &str, is_code: bool) -> bool {
    after.starts_with(['/', '"', '<', '[', '#']) || !is_code && after.starts_with(['*', '-', '_'])
}

/// Only a pair around whole words is emphasis: `x--; y--` and `a__b__c` are code.
fn opens(before: &str, pair: &str, after: &str, is_code: bool) -> bool {
    let starts_word = before.is_empty()
        || before.ends_with("\\n")
        || before.ends_with(|it: char| it.is_whitespace() || "([/".contains(it));
    let Some((inside, rest)) = after.split_once(pair) else { return false };
    let may_be_code = match pair {
        "**" => false,
        // `__FILE__`, but not `__entry__ /`.
        "__" if !before.is_empty() && inside.chars().all(is_word) => true,
        _ => inside.contains([';', ',', '=', '&', '|', '+']) || rest.starts_with('('),
    };
    starts_word
        && inside.starts_with(|it: char| it.is_alphanumeric() || "<*/_«&[".contains(it))
        && !inside.ends_with(char::is_whitespace)
        && !rest.starts_with(char::is_alphanumeric)
        && !(is_code && may_be_code)
}

/// `follows_name` says that the `<` could be a comparison, or start a list of types.
fn tag_length(text: &str, follows_name: bool) -> Option<usize> {
    let (inside, after) =
        text.strip_prefix('<')?.split_once('>').filter(|it| !it.0.contains('<'))?;
    let tag = inside.trim().to_ascii_lowercase();
    let (name, argument) = tag.split_at(tag.find([':', ' ']).unwrap_or(tag.len()));
    let argument = argument.trim_start_matches([':', ' ']);
    let is_closed = || after.to_ascii_lowercase().contains(&format!("</{name}>"));
    let is_value = !argument.is_empty() && !argument.contains(['&', '|', '!', '(', ')']);
    let is_tag = match name {
        _ if let Some(name) = name.strip_prefix('/') => {
            [STYLES, ENCLOSING, WITH_ARGUMENT].iter().any(|it| it.contains(&name))
        }
        "size" => argument.parse::<u32>().is_ok(),
        "font" | "img" => is_value,
        _ if WITH_ARGUMENT.contains(&name) => is_value && !argument.contains(' '),
        _ if ENCLOSING.contains(&name) => argument.is_empty() && is_closed(),
        _ if STYLES.contains(&name) && argument.is_empty() => !follows_name || is_closed(),
        _ if STYLES.contains(&name) => is_value && tag.contains(':') && !tag.contains(' '),
        _ => !follows_name && tag.starts_with(['&', '$']) && !tag.contains(' '),
    };
    is_tag.then_some(inside.len() + 2)
}

/// With `has_strings`, the `\n` of `puts("a\nb")` is the code's own, and stays.
fn unescape(written: &str, has_strings: bool) -> String {
    let (mut text, mut rest, mut is_in_string) = (String::new(), written, false);
    while let Some(first) = rest.chars().next() {
        let (letter, length) = match rest.as_bytes() {
            [b'\\', b'\\', ..] => ('\\', 2),
            [b'\\', ..] if is_in_string => ('\\', 1),
            [b'\\', b'n' | b'l' | b'r', ..] => ('\n', 2),
            [b'\\', b't', ..] => ('\t', 2),
            [b'"', ..] if has_strings && !text.ends_with('\\') => {
                let starts_value = || text.trim_end().ends_with(['(', ',', '=', '<']);
                is_in_string = !is_in_string && starts_value() && near(&rest[1..]).contains('"');
                ('"', 1)
            }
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

#[cfg(test)]
mod tests {
    use super::{to_label, to_text};

    #[test]
    fn code_stays_as_it_was_typed() {
        for code in [
            "off / PORTB &= ~_BV(3)",
            "flip / mask = ~*source, sign = ~-1",
            "check [n<size && n>0]",
            "check [a<color || b>c]",
            "check [x<font && y>0]",
            "step / --left; spare--;",
            "fail / report(__FILE__, __LINE__)",
            "load / cast<u>(x)",
            "say / puts(\"one\\ntwo\")",
        ] {
            assert_eq!(to_label(code), code);
        }
    }

    #[test]
    fn markup_around_behaviour_is_dropped() {
        let label =
            "<color:red>**go**</color> ~[<size:9>ready</size>] / //lift the arm//\\n<b>stop()";
        assert_eq!(to_label(label), "go [ready] / lift the arm\nstop()");
        assert_eq!(to_label("__entry__ / x = 1"), "entry / x = 1");
        assert_eq!(to_text("~__not__ H<sub>2</sub>O <&heart>__yes__"), "__not__ H2O yes");
    }
}
