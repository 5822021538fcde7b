//! Mermaid's `stateDiagram`.

mod build;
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
    recognises: |text| text.lines().any(syntax::is_header),
    count: |text, counter| counter.statements(text),
    read: |input| build::reading(input.text),
};
