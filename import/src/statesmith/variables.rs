//! Finds the names that `AutoExpandedVars` declares, in the language of a target.

use super::without_comments;

pub(super) fn names(target: &str, declarations: &str) -> Vec<String> {
    if target == "python" {
        let targets = declarations.lines().filter_map(|it| it.split('#').next()?.split_once('='));
        return targets.filter_map(|it| last_word(it.0.split(':').next()?)).collect();
    }
    // A pointer to a function has its name between parentheses.
    let code = without_comments(declarations).replace("(*", " ").replace("::", "_");
    let outline = without_brackets(&code);
    let declarators = outline.split([';', ',']).filter_map(|it| it.split(['=', ':']).next());
    declarators.filter_map(last_word).collect()
}

/// Also drops strings, and the lines of the C preprocessor.
fn without_brackets(code: &str) -> String {
    let (mut outline, mut open) = (String::new(), Vec::new());
    for line in code.lines().filter(|it| !it.trim_start().starts_with('#')) {
        for (at, letter) in line.char_indices() {
            let starts_type_arguments =
                || line[..at].ends_with(char::is_alphanumeric) && line[at..].contains('>');
            match (letter, open.last()) {
                (_, Some(&close)) if letter == close => _ = open.pop(),
                (_, Some('"' | '\'')) => {}
                ('"' | '\'', _) => open.push(letter),
                ('(', _) => open.push(')'),
                ('[', _) => open.push(']'),
                ('{', _) => open.push('}'),
                ('<', _) if starts_type_arguments() => open.push('>'),
                (_, None) => {
                    outline.push(letter);
                    continue;
                }
                _ => {}
            }
            outline.push(' ');
        }
        outline.push(' ');
    }
    outline
}

fn last_word(text: &str) -> Option<String> {
    let mut words = text.rsplit(|it: char| !it.is_alphanumeric() && !"_$".contains(it));
    words.find(|it| !it.is_empty()).map(str::to_owned)
}

#[cfg(test)]
mod tests {
    use super::names;

    #[test]
    fn each_language_declares_in_its_own_way() {
        let c = "uint8_t lit: 1, dim; // a; b\nchar text[4];\nvoid (*done)(int, int);\n\
                 struct { int x; } inner;\nstd::map<int, int> seen = {};";
        assert_eq!(names("c", c), ["lit", "dim", "text", "done", "inner", "seen"]);
        assert_eq!(
            names("js", "count: 0,\nlimits: { low: 1, high: 2 },\nname: 'a,b'"),
            ["count", "limits", "name"]
        );
        assert_eq!(names("ts", "public count: number = 0;"), ["count"]);
        assert_eq!(
            names("python", "self.count = 0  # a = b\nself.lamp: Lamp = None"),
            ["count", "lamp"]
        );
    }
}
