//! Syntax highlighting of comments, strings, numbers and keywords, one line at a time.

use egui::Color32;

use super::theme::Theme;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Plain,
    Comment,
    Text,
    Number,
    /// A name or a keyword.
    Word,
}

/// As much of a language as colouring needs.
pub(crate) struct Grammar {
    line_comment: Option<&'static str>,
    block_comment: Option<(&'static str, &'static str)>,
    quotes: &'static [char],
    /// With spaces between them.
    keywords: &'static str,
}

const PLAIN: Grammar =
    Grammar { line_comment: None, block_comment: None, quotes: &[], keywords: "" };

/// One list serves C and all that look like it.
const BRACES: Grammar = Grammar {
    line_comment: Some("//"),
    block_comment: Some(("/*", "*/")),
    quotes: &['"', '\'', '`'],
    keywords: "abstract alias auto bool boolean break case catch char class const constexpr \
        continue default defer define do double else endif enum explicit export extends extern \
        false final finally float for func function if ifdef ifndef immutable implements import \
        include inline int interface let long module namespace new nil noexcept null nullptr \
        override package private protected public readonly return sizeof static struct switch \
        synchronized template this throw true try type typedef typename unsigned using var \
        virtual void while",
};

const RUST: Grammar = Grammar {
    quotes: &['"'],
    keywords: "as break const continue crate dyn else enum false fn for if impl in let loop match \
        mod move mut pub ref return self Self static struct super trait true type use where while",
    ..BRACES
};

const PYTHON: Grammar = Grammar {
    line_comment: Some("#"),
    block_comment: Some(("\"\"\"", "\"\"\"")),
    quotes: &['"', '\''],
    keywords: "and as break case class continue def elif else except False finally for from if \
        import in is lambda match None not or pass raise return self True try while with",
};

const DIAGRAM: Grammar = Grammar {
    quotes: &['"'],
    keywords: "choice def digraph during enter entry exit final history initial machine note \
        region state subgraph",
    ..BRACES
};

const TOML: Grammar = Grammar { keywords: "true false", block_comment: None, ..PYTHON };
const PLANTUML: Grammar = Grammar { line_comment: Some("'"), block_comment: None, ..DIAGRAM };
const MERMAID: Grammar = Grammar { line_comment: Some("%%"), ..PLANTUML };
const XML: Grammar = Grammar { block_comment: Some(("<!--", "-->")), quotes: &['"'], ..PLAIN };

impl Grammar {
    pub(crate) fn of(file_name: &str) -> &'static Self {
        match file_name.rsplit('.').next().unwrap_or_default() {
            "rs" => &RUST,
            "py" => &PYTHON,
            "c" | "h" | "cpp" | "hpp" | "ino" | "js" | "cjs" | "mjs" | "ts" | "go" | "java"
            | "cs" | "d" => &BRACES,
            "harel" | "toml" | "properties" => &TOML,
            "dot" | "gv" | "fcstm" => &DIAGRAM,
            "puml" | "plantuml" | "pu" | "iuml" | "wsd" => &PLANTUML,
            "mmd" | "mermaid" => &MERMAID,
            "graphml" | "scxml" | "svg" | "xml" => &XML,
            _ => &PLAIN,
        }
    }

    /// Hands over the whole line in pieces. Returns whether it ends inside a block comment.
    pub(crate) fn scan(
        &self,
        mut rest: &str,
        mut is_in_comment: bool,
        mut take: impl FnMut(&str, Kind),
    ) -> bool {
        while let Some(first) = rest.chars().next() {
            let block = self.block_comment.filter(|it| is_in_comment || rest.starts_with(it.0));
            let (length, kind) = match block {
                Some((open, close)) => {
                    let from = if is_in_comment { 0 } else { open.len() };
                    let end = rest[from..].find(close).map(|at| from + at + close.len());
                    is_in_comment = end.is_none();
                    (end.unwrap_or(rest.len()), Kind::Comment)
                }
                None => self.token(rest, first),
            };
            take(&rest[..length], kind);
            rest = &rest[length..];
        }
        is_in_comment
    }

    fn token(&self, rest: &str, first: char) -> (usize, Kind) {
        let is_in_word = |it: char| it.is_alphanumeric() || it == '_';
        let run =
            |belongs: &dyn Fn(char) -> bool| rest.find(|it| !belongs(it)).unwrap_or(rest.len());
        if self.line_comment.is_some_and(|mark| rest.starts_with(mark)) {
            (rest.len(), Kind::Comment)
        } else if self.quotes.contains(&first) {
            (quoted_length(rest, first), Kind::Text)
        } else if first.is_ascii_digit() {
            (run(&|it| is_in_word(it) || it == '.'), Kind::Number)
        } else if is_in_word(first) {
            (run(&is_in_word), Kind::Word)
        } else if first == ' ' {
            (run(&|it| it == ' '), Kind::Plain)
        } else {
            (first.len_utf8(), Kind::Plain)
        }
    }

    /// Apart from [`scan`](Self::scan), which goes over whole files.
    pub(crate) fn color(&self, piece: &str, kind: Kind, theme: &Theme) -> Color32 {
        match kind {
            Kind::Word if self.keywords.split(' ').any(|it| it == piece) => theme.violet,
            Kind::Word | Kind::Plain => theme.text,
            Kind::Comment => theme.muted,
            Kind::Text => theme.success,
            Kind::Number => theme.warning,
        }
    }
}

/// Up to the closing quote, or the end of the line.
fn quoted_length(rest: &str, quote: char) -> usize {
    let mut is_escaped = false;
    for (at, letter) in rest.char_indices().skip(1) {
        if letter == quote && !is_escaped {
            return at + 1;
        }
        is_escaped = letter == '\\' && !is_escaped;
    }
    rest.len()
}
