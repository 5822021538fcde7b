//! The table of formats, from which menus, help and file filters are derived.

use harelkit_model::{Authorship, Diagnostic, codes};

use crate::{
    Input, Reading, dot, drawio, fcstm, graphml, harel, markdown, mermaid, plantuml, scxml,
    size_precheck, statecraft, table, yaml,
};

/// One tool's way of writing a machine in a format.
#[derive(Debug)]
#[non_exhaustive]
pub struct Dialect {
    /// As given to `--dialect`.
    pub name: &'static str,
    pub title: &'static str,
}

/// A kind of file that can be opened.
#[derive(Debug)]
pub struct Format {
    /// Also the name of the export target that writes this format, if there is one.
    pub name: &'static str,
    pub title: &'static str,
    /// In lower case, without the dot.
    pub extensions: &'static [&'static str],
    pub dialects: &'static [Dialect],
    /// Whether a text is unmistakably in this format. It must be quick on the largest.
    pub(crate) recognises: fn(&str) -> bool,
    pub(crate) count: size_precheck::Count,
    pub(crate) read: fn(&Input<'_>) -> Result<Reading, Diagnostic>,
}

impl Format {
    pub(crate) fn authorship(&self, dialect: Option<&str>, text: &str) -> Authorship {
        // A file that is only saved here, and not written here, has none of these marks.
        let marks = [crate::plantuml::names::HEADING, "%% harelkit machine", "\n    harelkit=<"];
        match (self.name, dialect) {
            ("harel", _) | (_, Some("harelkit")) => Authorship::Harelkit,
            ("plantuml" | "mermaid" | "dot", None | Some("plantuml"))
                if marks.iter().any(|it| text.contains(it)) =>
            {
                Authorship::Harelkit
            }
            ("plantuml" | "mermaid" | "dot", None | Some("plantuml")) | (_, Some("freehand")) => {
                Authorship::Freehand
            }
            _ => Authorship::OtherTool,
        }
    }

    /// The dialect's name as the table spells it.
    pub(crate) fn dialect_named(&self, name: &str) -> Result<&'static str, Diagnostic> {
        let known: Vec<&str> = self.dialects.iter().map(|dialect| dialect.name).collect();
        known.iter().copied().find(|it| it.eq_ignore_ascii_case(name)).ok_or_else(|| {
            let choice = if known.is_empty() { "none".to_owned() } else { known.join(", ") };
            let message = format!("there is no dialect `{name}`: {} has {choice}", self.title);
            Diagnostic::error(codes::UNKNOWN_DIALECT, message)
        })
    }
}

/// Every format that can be opened.
pub static FORMATS: &[Format] = &[
    harel::FORMAT,
    scxml::FORMAT,
    graphml::FORMAT,
    drawio::FORMAT,
    dot::FORMAT,
    mermaid::FORMAT,
    fcstm::FORMAT,
    plantuml::FORMAT,
    table::CSV,
    table::XLSX,
    statecraft::FORMAT,
    yaml::FORMAT,
];

/// The content decides, since files are misnamed; the extension decides for a broken file.
pub(crate) fn recognise(file_name: &str, text: &str) -> Result<&'static Format, Diagnostic> {
    let lower = file_name.to_lowercase();
    let is_named = |format: &&Format| {
        let stems = format.extensions.iter().filter_map(|it| lower.strip_suffix(it));
        stems.into_iter().any(|stem| stem.ends_with('.'))
    };
    let named = FORMATS.iter().find(is_named);
    let in_markdown = lower.ends_with(".md").then(|| markdown::first_format(text)).flatten();
    let by_content = in_markdown
        .into_iter()
        .chain(named)
        .chain(FORMATS)
        .find(|format| in_markdown.is_some() || (format.recognises)(text));
    by_content.or(named).ok_or_else(unknown)
}

pub(crate) fn unknown() -> Diagnostic {
    let titles: Vec<&str> = FORMATS.iter().map(|format| format.title).collect();
    let message =
        format!("this file is in none of the formats that Harelkit reads: {}", titles.join(", "));
    Diagnostic::error(codes::UNKNOWN_FORMAT, message)
}
