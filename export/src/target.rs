//! The table of export targets, from which menus and help are derived.

use harelkit_model::Diagnostic;

use crate::{Feature, Output, Request, code, dot, fcstm, harel, mermaid, picture, plantuml};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Category {
    /// A file that holds the whole machine, and can be opened again.
    Diagram,
    Picture,
    Table,
    /// A folder of source files.
    Code,
}

impl Category {
    /// Whether the export needs every node to have a position.
    pub fn shows_layout(self) -> bool {
        matches!(self, Self::Diagram | Self::Picture)
    }
}

/// Something that a document can be exported to.
#[derive(Debug)]
pub struct Target {
    /// As given to `--to`.
    pub name: &'static str,
    pub title: &'static str,
    pub category: Category,
    /// Of the main file, without the dot.
    pub extension: &'static str,
    pub(crate) features: &'static [&'static [Feature]],
    pub(crate) write: fn(&Request<'_>) -> Result<Output, Diagnostic>,
}

/// Every export target.
pub static TARGETS: &[Target] = &[
    code::RUST,
    code::C,
    code::ARDUINO,
    code::CPP,
    code::PYTHON,
    code::JAVASCRIPT,
    code::TYPESCRIPT,
    code::GO,
    code::JAVA,
    code::CSHARP,
    code::D,
    code::KINGLY,
    harel::TARGET,
    dot::TARGET,
    plantuml::TARGET,
    crate::graphml::TARGET,
    mermaid::TARGET,
    crate::scxml::TARGET,
    fcstm::TARGET,
    picture::SVG,
    picture::PNG,
    picture::PDF,
    crate::table::CSV,
    crate::table::XLSX,
    crate::table::MARKDOWN,
    crate::table::ASCIIDOC,
];

impl Target {
    pub fn named(name: &str) -> Option<&'static Self> {
        TARGETS.iter().find(|target| target.name == name)
    }

    #[doc(hidden)]
    pub fn supports(&self, feature: Feature) -> bool {
        self.features.iter().any(|group| group.contains(&feature))
    }

    pub fn export(&self, request: &Request<'_>) -> Result<Output, Diagnostic> {
        let mut output = (self.write)(request)?;
        let (document, hints) = (request.document, request.document.hints());
        let is_converted = document.source().is_some_and(|it| it.format != self.name);
        if is_converted && self.category == Category::Diagram {
            let texts = [("title", &hints.title), ("legend", &hints.legend)].into_iter();
            output.diagnostics.extend(texts.filter(|it| !it.1.trim().is_empty()).map(
                |(what, _)| {
                    let message =
                        format!("the diagram's {what} is not carried over to another format");
                    Diagnostic::warning(harelkit_model::codes::NOT_KEPT, message)
                },
            ));
        }
        Ok(output)
    }
}
