//! Keeps text from being read as markup, a comment or a call of the preprocessor.
//!
//! Only a character that would start one is replaced, so that most labels stay as they are.

/// Where a text stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    /// After a colon, to the end of the line.
    Tail,
    /// Likewise, for a tool that takes the text as code and knows no markup.
    Code,
    Quoted,
    /// On lines of its own.
    Block,
}

const PAIRS: [&str; 6] = ["**", "//", "\"\"", "--", "__", "~~"];

pub(super) fn escape(text: &str, context: Context) -> String {
    let pairs: Vec<&str> =
        PAIRS.into_iter().filter(|it| text.matches(it).nth(1).is_some()).collect();
    let (last_angle, last_brackets) = (text.rfind('>'), text.rfind("]]"));
    let mut escaped = String::with_capacity(text.len());
    let mut quotes = 0;
    for (at, letter) in text.char_indices() {
        quotes += usize::from(letter == '"');
        let (before, after) = (&text[..at], &text[at + letter.len_utf8()..]);
        let starts_line = before.is_empty() || before.ends_with('\n');
        let ends_line = after.is_empty() || after.starts_with('\n');
        let is_trimmed = match context {
            Context::Block => starts_line || ends_line,
            _ => before.is_empty() || after.is_empty(),
        };
        let is_special = match letter {
            // Inside a string, `\n` would be read as the code's own escape.
            '\n' => context != Context::Block && quotes % 2 == 1,
            '<' if context == Context::Code => after.starts_with("U+"),
            '[' | '~' | '{' if context == Context::Code => false,
            '\\' => ends_line,
            '"' | '“' | '”' | '«' | '»' if context == Context::Quoted => true,
            '%' => after
                .trim_start_matches(|it: char| it.is_ascii_alphanumeric() || it == '_')
                .starts_with('('),
            '<' if after.starts_with('<') => last_angle > Some(at),
            '<' => last_angle > Some(at) && !after.starts_with([' ', '=']),
            '[' => after.starts_with('[') && last_brackets > Some(at),
            '&' => after.starts_with('#'),
            '~' => !after.starts_with(char::is_alphanumeric),
            '\'' => before.ends_with('/') || after.starts_with('/'),
            '{' => ends_line && before.ends_with('{'),
            '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{e000}'..='\u{f8ff}' => true,
            _ => letter.is_control() || letter.is_whitespace() && is_trimmed,
        };
        let is_markup = pairs.iter().any(|it| text[at..].starts_with(it))
            || starts_line && starts_markup(&text[at..], context);
        match letter {
            '\t' if context == Context::Code && quotes % 2 == 0 => escaped.push_str("\\t"),
            _ if is_special || is_markup && context != Context::Code => {
                escaped.push_str(&format!("<U+{:04X}>", u32::from(letter)))
            }
            '\n' if context != Context::Block => escaped.push_str("\\n"),
            '\\' => escaped.push_str("\\\\"),
            _ => escaped.push(letter),
        }
    }
    escaped
}

/// Whether a line would be a list, heading, rule or table, or in a block a line of PlantUML's.
fn starts_markup(rest: &str, context: Context) -> bool {
    let line = rest.lines().next().unwrap_or_default();
    let is_end = line.get(..3).is_some_and(|it| it.eq_ignore_ascii_case("end"))
        && line[3..].trim().eq_ignore_ascii_case("note");
    line.starts_with(['*', '#', '='])
        || ["--", "..", "__", "|_"].iter().any(|it| line.starts_with(it))
        || line.starts_with('|') && line.ends_with('|')
        || context == Context::Block && (is_end || line.starts_with(['!', '\'', '@', '}', '/']))
}
