//! Mermaid's `stateDiagram`, and its flowcharts.

mod build;
pub mod flowchart;
mod flowchart_syntax;
mod mapping;
pub mod syntax;
#[cfg(test)]
mod tests;

use harelkit_model::hints::Heading;

use crate::Format;

pub(crate) const FORMAT: Format = Format {
    name: "mermaid",
    title: "Mermaid",
    extensions: &["mmd", "mermaid"],
    dialects: &[],
    recognises: |text| text.lines().any(syntax::is_header) || is_flowchart(text),
    count: |text, counter| counter.statements(text),
    read: |input| {
        if is_flowchart(input.text) {
            flowchart::reading(input.text)
        } else {
            build::reading(input.text)
        }
    },
};

pub fn is_flowchart(text: &str) -> bool {
    flowchart_syntax::header(text).is_some()
}

/// That of `direction LR`, or of a flowchart's header.
fn flow(statement: &str) -> Option<Heading> {
    let (word, rest) = statement.trim().split_once([' ', '\t'])?;
    Heading::named(rest).filter(|_| ["direction", "flowchart", "graph"].contains(&word))
}

/// That of a line of front matter.
fn title(line: &str) -> Option<&str> {
    Some(line.strip_prefix("title:")?.trim().trim_matches(['"', '\'']))
}
