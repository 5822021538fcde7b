//! Expands the identifiers in a label's code, using the replacements that the host code defines.

use harelkit_model::HostCode;

/// The words of the target languages that name no variable or function of the user's.
const KEYWORDS: &str = "if else elif for while do switch case default break continue return pass \
    true false True False null NULL nullptr None undefined this self super new delete sizeof typeof \
    instanceof not and or in is const let var auto static void int char bool boolean float double \
    long short signed unsigned struct enum static_cast";

pub(super) fn expand(code: &str, host: &HostCode) -> String {
    let is_word = |letter: char| letter.is_alphanumeric() || "_$".contains(letter);
    let (mut expanded, mut rest) = (String::new(), code);
    while let Some(first) = rest.chars().next() {
        let length = match first {
            _ if is_word(first) => rest.find(|it| !is_word(it)).unwrap_or(rest.len()),
            '"' | '\'' | '`' => string_length(rest, first),
            '/' if rest.starts_with("//") => rest.find('\n').unwrap_or(rest.len()),
            '/' if rest.starts_with("/*") => rest.find("*/").map_or(rest.len(), |end| end + 2),
            _ => first.len_utf8(),
        };
        let (before, (token, after)) = (&code[..code.len() - rest.len()], rest.split_at(length));
        let is_member = [".", "->", "::"].iter().any(|it| before.trim_end().ends_with(it));
        let is_name = is_word(first) && !first.is_ascii_digit() && !is_member;
        match is_name.then(|| replacement(token, after.trim_start(), host)).flatten() {
            Some(replacement) => expanded.push_str(&replacement),
            None => expanded.push_str(token),
        }
        rest = after;
    }
    expanded
}

fn replacement(name: &str, after: &str, host: &HostCode) -> Option<String> {
    let template =
        if after.starts_with('(') { &host.other_functions } else { &host.other_variables };
    let is_users = || {
        !name.ends_with("_t")
            && !after.starts_with("::")
            && !KEYWORDS.split(' ').any(|it| it == name)
    };
    let by_template =
        || (!template.is_empty() && is_users()).then(|| template.replace("$name", name));
    host.expansions.get(name).cloned().or_else(by_template)
}

/// With both quotes.
pub(super) fn string_length(text: &str, quote: char) -> usize {
    let mut is_escaped = false;
    let ends = |&(_, letter): &(usize, char)| {
        let was_escaped = is_escaped;
        is_escaped = letter == '\\' && !was_escaped;
        letter == quote && !was_escaped
    };
    text.char_indices().skip(1).find(ends).map_or(text.len(), |it| it.0 + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_whole_free_identifiers_are_replaced() {
        let mut host = HostCode::default();
        host.expansions.insert("n".to_owned(), "vars.n".to_owned());
        host.other_functions = "board.$name".to_owned();
        assert_eq!(
            expand(r#"if (n > 1e3) say("n \" n", a.n, p->n, nn) /* n */"#, &host),
            r#"if (vars.n > 1e3) board.say("n \" n", a.n, p->n, nn) /* n */"#
        );
    }
}
