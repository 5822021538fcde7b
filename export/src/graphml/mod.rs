//! yEd GraphML, written by changing as little as possible of the file that it was read from.
//!
//! A machine from elsewhere is written as a change to an empty yEd file. There are three passes,
//! each over the text that the one before has left:
//! 1. [`structure`] adds, removes, moves and orders `<node>` and `<edge>` elements.
//! 2. A module for each vocabulary writes the texts, places and looks that have changed.
//! 3. [`remainder`] reads the result as the importer would, and puts what it misses in properties.

mod change;
mod cyberiada;
mod desktop;
mod ids;
mod lines;
mod live;
mod plain;
mod remainder;
mod spelling;
mod splice;
mod structure;

use std::borrow::Cow;

use harelkit_diagram::place_unplaced;
use harelkit_import::Envelope;
use harelkit_import::graphml_saving::{GraphElements, OWN_DIALECT, Vocabulary, graph_elements};
use harelkit_import::xml::Tree;
use harelkit_model::{Diagnostic, Document, Source, codes};

use crate::{Category, Output, Request, Target};
use change::{Job, Written};
use splice::XmlEdits;

pub(crate) const TARGET: Target = Target {
    name: "graphml",
    title: "yEd GraphML",
    category: Category::Diagram,
    extension: "graphml",
    features: &[],
    write,
};

const EMPTY_FILE: &str = include_str!("empty.graphml");

fn write(request: &Request<'_>) -> Result<Output, Diagnostic> {
    let mut diagnostics = Vec::new();
    let bytes = match request.document.source().filter(|it| it.format == TARGET.name) {
        Some(source) => save(request.document, source, &mut diagnostics)?,
        None => {
            let nothing = Document::default();
            let job = Job::new(&nothing, request.document, OWN_DIALECT, true);
            job.run(EMPTY_FILE.into(), &mut diagnostics)?.into_bytes()
        }
    };
    Ok(Output { diagnostics, ..Output::single(request, TARGET.extension, bytes) })
}

fn save(
    document: &Document,
    source: &Source,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Vec<u8>, Diagnostic> {
    let unplaced = without_automatic_layout(document, &source.as_read)?;
    let document = unplaced.as_ref().unwrap_or(document);
    if *document == source.as_read {
        return Ok(source.bytes.clone());
    }
    let (text, envelope) = Envelope::open(&source.bytes, source.encoding.as_deref())?;
    let dialect = source.dialect.unwrap_or(OWN_DIALECT);
    let text = Job::new(&source.as_read, document, dialect, envelope.is_unicode())
        .run(text, diagnostics)?;
    envelope.seal(text).map_err(|cause| {
        Diagnostic::error(codes::NOT_SAVED, format!("the file cannot be compressed: {cause}"))
    })
}

/// The document with the file's own lack of positions, if all is where automatic layout put it.
fn without_automatic_layout(
    document: &Document,
    as_read: &Document,
) -> Result<Option<Document>, Diagnostic> {
    let edits = place_unplaced(as_read);
    if edits.is_empty() {
        return Ok(None);
    }
    let mut shown = as_read.clone();
    edits.into_iter().try_for_each(|edit| shown.apply(edit))?;
    let nodes = document.nodes().map(|node| {
        shown.node(node.id).filter(|it| (it.bounds, it.folded) == (node.bounds, node.folded))?;
        let (mut node, read) = (node.clone(), &as_read[node.id]);
        (node.bounds, node.folded) = (read.bounds, read.folded);
        Some(node)
    });
    let arrows = document.arrows().map(|arrow| {
        shown
            .arrow(arrow.id)
            .filter(|it| it.route == arrow.route && it.label_place == arrow.label_place)?;
        let (mut arrow, read) = (arrow.clone(), &as_read[arrow.id]);
        (arrow.route, arrow.label_place) = (read.route.clone(), read.label_place);
        Some(arrow)
    });
    let parts = nodes.collect::<Option<Vec<_>>>().zip(arrows.collect::<Option<Vec<_>>>());
    let assemble = |(nodes, arrows)| Document::assemble(document.settings().clone(), nodes, arrows);
    Ok(parts.map(assemble).transpose()?)
}

impl Job<'_> {
    /// Each text and its tree are dropped as soon as there is a newer one, since they are large.
    fn run(
        &self,
        text: Cow<'_, str>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<String, Diagnostic> {
        let (rebuilt, drawn, written) = {
            let tree = Tree::parse(&text)?;
            let graph_elements = graph_elements(&tree)?;
            let (rebuilt, written) = structure::rebuild(self, &text, &graph_elements, diagnostics);
            let drawn = rebuilt.is_none().then(|| self.draw(&text, &graph_elements, &written));
            (rebuilt, drawn.transpose()?, written)
        };
        let text = rebuilt.map_or(text, Cow::Owned);
        let drawn = match drawn {
            Some(drawn) => drawn,
            None => self.draw(&text, &graph_elements(&Tree::parse(&text)?)?, &written)?,
        };
        let text = drawn.map_or(text, Cow::Owned).into_owned();
        remainder::complete(self, text, &written, diagnostics)
    }

    /// `None` if the text stays as it is.
    fn draw(
        &self,
        text: &str,
        graph_elements: &GraphElements<'_>,
        written: &Written,
    ) -> Result<Option<String>, Diagnostic> {
        if (graph_elements.nodes.len(), graph_elements.edges.len())
            != (written.nodes.len(), written.edges.len())
        {
            let message =
                "a broken edge in the file names one of the new nodes: save as `.harel` instead";
            return Err(Diagnostic::error(codes::NOT_SAVED, message));
        }
        let mut splices = XmlEdits::new(text, graph_elements, self.is_unicode);
        for (found, entry) in graph_elements.nodes.iter().zip(&written.nodes) {
            let change = self.node_change(found.element, entry);
            match written.vocabulary {
                Vocabulary::Desktop => desktop::write_node(self, &change, &mut splices),
                Vocabulary::Live => live::write_node(self, &change, &mut splices),
                Vocabulary::Cyberiada => cyberiada::write_node(self, &change, &mut splices),
                Vocabulary::Plain => plain::write_node(self, &change, &mut splices),
            }
        }
        for (found, entry) in graph_elements.edges.iter().zip(&written.edges) {
            let change = self.arrow_change(found.element, entry);
            match written.vocabulary {
                Vocabulary::Desktop => desktop::write_edge(self, &change, &mut splices),
                Vocabulary::Live => live::write_edge(&change, &mut splices),
                Vocabulary::Cyberiada => cyberiada::write_edge(self, &change, &mut splices),
                Vocabulary::Plain => plain::write_edge(&change, &mut splices),
            }
        }
        Ok(splices.finish())
    }
}
