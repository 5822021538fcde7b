//! Escapes the user's text for use in a string literal or a comment.

/// Whether a character would end a line, or make source code look other than it reads.
fn is_invisible(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}' | '\u{61c}')
}

/// A string literal in double quotes. `escape` writes a character that cannot stand for itself.
pub(super) fn string(text: &str, escape: fn(char) -> String) -> String {
    let mut literal = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => literal.extend(['\\', character]),
            '\n' => literal.push_str("\\n"),
            '\t' => literal.push_str("\\t"),
            _ if is_invisible(character) => literal.push_str(&escape(character)),
            _ => literal.push(character),
        }
    }
    literal + "\""
}

/// A string literal with `\u` and four digits as the escape, as in JavaScript, Java, Go and Python.
pub(super) fn unicode_string(text: &str) -> String {
    string(text, |character| format!("\\u{:04x}", u32::from(character)))
}

/// Text for a comment of any kind in any language. A backslash would join lines in C and start
/// an escape in Java, and `??/` is a backslash.
pub(super) fn comment(text: &str) -> String {
    const LIMIT: usize = 160;
    let line = harelkit_model::fold_space(&text.replace(is_invisible, " "));
    let line = match line.char_indices().nth(LIMIT) {
        Some((end, _)) => format!("{}...", &line[..end]),
        None => line,
    };
    if !line.contains(['\\', '*', '?', '"']) {
        return line;
    }
    line.replace('\\', "∖")
        .replace("*/", "* /")
        .replace("/*", "/ *")
        .replace("??", "? ? ")
        .replace("\"\"\"", "\" \" \"")
}

/// Lines up what follows the first word of each line, as `gofmt` does for fields.
pub(super) fn aligned(lines: &str) -> String {
    let rows = || lines.lines().filter_map(|line| line.split_once(' '));
    let width = rows().map(|row| row.0.len()).max().unwrap_or(0);
    rows().map(|(first, rest)| format!("{first:width$} {rest}\n")).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_cannot_break_out() {
        assert_eq!(comment("a */ b\n/* c ??/ \\"), "a * / b / * c ? ? / ∖");
        assert_eq!(unicode_string("\"é\\\u{202e}\n"), r#""\"é\\\u202e\n""#);
    }
}
