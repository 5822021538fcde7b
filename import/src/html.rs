//! The text that an HTML label shows.

/// Elements that stand on lines of their own.
const BLOCKS: &[&str] = &[
    "p",
    "div",
    "tr",
    "li",
    "ul",
    "ol",
    "dt",
    "dd",
    "table",
    "hr",
    "pre",
    "center",
    "blockquote",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
];

/// The entities for U+00A0 to U+00FF, in order.
const LATIN_1: &str = "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy \
    reg macr deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 \
    frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml \
    Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute \
    Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute \
    ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash \
    ugrave uacute ucirc uuml yacute thorn yuml";

/// The entities for U+03B1 to U+03C9, in order.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
    omicron pi rho sigmaf sigma tau upsilon phi chi psi omega";

const SIGNS: &str = "lt< gt> amp& quot\" apos' ndash– mdash— hellip… bull• euro€ larr← rarr→ \
    harr↔ rArr⇒ le≤ ge≥ ne≠ and∧ or∨ minus− infin∞ lsquo‘ rsquo’ ldquo“ rdquo” DeltaΔ SigmaΣ";

/// Drops the markup, and keeps the line breaks that it makes. It is as forgiving as a browser: a
/// `<` or `&` that starts nothing is text.
pub(crate) fn to_text(html: &str) -> String {
    let mut page = Page::default();
    let mut rest = html;
    while let Some(character) = rest.chars().next() {
        if let Some(comment) = rest.strip_prefix("<!--") {
            rest = comment.split_once("-->").map_or("", |it| it.1);
        } else if let Some((tag, after)) = split_tag(rest) {
            page.tag(tag);
            rest = after;
        } else {
            let (character, after) =
                split_entity(rest).unwrap_or((character, &rest[character.len_utf8()..]));
            page.write(character);
            rest = after;
        }
    }
    page.text.lines().map(str::trim_end).collect::<Vec<_>>().join("\n").trim().to_owned()
}

#[derive(Default)]
struct Page {
    text: String,
    is_unseen: bool,
    is_preformatted: bool,
}

impl Page {
    fn write(&mut self, character: char) {
        match character {
            _ if self.is_unseen => {}
            '\u{a0}' => self.text.push(' '),
            _ if self.is_preformatted || !character.is_ascii_whitespace() => {
                self.text.push(character);
            }
            _ if self.text.ends_with([' ', '\n']) => {}
            _ => self.text.push(' '),
        }
    }

    fn tag(&mut self, tag: &str) {
        let opens = !tag.starts_with('/');
        let mut words = tag.trim_start_matches('/').split(|it: char| !it.is_ascii_alphanumeric());
        let name = words.next().unwrap_or_default().to_ascii_lowercase();
        match name.as_str() {
            "br" => self.text.push('\n'),
            "td" | "th" => self.write(' '),
            "style" | "script" | "title" => self.is_unseen = opens,
            "pre" => self.is_preformatted = opens,
            _ => {}
        }
        if BLOCKS.contains(&name.as_str()) && !self.text.ends_with('\n') {
            self.text.push('\n');
        }
    }
}

fn split_tag(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix('<')?;
    inside.chars().next().filter(|it| it.is_ascii_alphabetic() || matches!(it, '/' | '!'))?;
    let (tag, after) = inside.split_at(inside.find(['<', '>'])?);
    Some((tag, after.strip_prefix('>')?))
}

pub(crate) fn split_entity(text: &str) -> Option<(char, &str)> {
    let inside = text.strip_prefix('&')?;
    let (name, after) = inside.split_at(inside.bytes().take(10).position(|it| it == b';')?);
    let counted = |names: &str, first: u32| {
        char::from_u32((first..).zip(names.split(' ')).find(|it| it.1 == name)?.0)
    };
    let sign = |entry: &str| entry.strip_prefix(name)?.parse().ok();
    let character = match name.strip_prefix('#') {
        Some(digits) => char::from_u32(match digits.strip_prefix(['x', 'X']) {
            Some(digits) => u32::from_str_radix(digits, 16).ok()?,
            None => digits.parse().ok()?,
        }),
        None => (SIGNS.split(' ').find_map(sign))
            .or_else(|| counted(LATIN_1, 0xa0))
            .or_else(|| counted(GREEK, 0x3b1)),
    };
    Some((character?, &after[1..]))
}

#[cfg(test)]
mod tests {
    use super::to_text;

    #[test]
    fn markup_becomes_lines() {
        let html = "<html><style>b {}</style><B>Door</B>\n open<br/>x<!-- y --><table><tr><td>a\
                    <td>b</tr><tr><td>c</table>";
        assert_eq!(to_text(html), "Door open\nx\na b\nc");
    }

    #[test]
    fn entities_are_resolved_and_stray_signs_are_text() {
        assert_eq!(to_text("&lt;&eacute;&yuml;&#x41;&#66;&omega;&rarr;"), "<éÿABω→");
        assert_eq!(to_text("[a < b && c > d] &what;"), "[a < b && c > d] &what;");
    }
}
