//! Mermaid's `stateDiagram`, and its flowcharts.

mod build;
pub mod flowchart;
mod flowchart_syntax;
mod mapping;
pub mod syntax;
#[cfg(test)]
mod tests;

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
