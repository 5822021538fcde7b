//! What is wrong with a label or a body that is still being typed.

use std::ops::Range;

use harelkit_model::label::{self, BodyLine};
use harelkit_model::mention::{Mentions, TextKind};
use harelkit_model::{
    Arrow, ArrowId, Chart, Document, Node, NodeId, NodeKind, Part, codes, fold_space,
};

pub(super) struct Fault {
    /// In bytes.
    pub(super) at: Range<usize>,
    pub(super) message: String,
}

impl Fault {
    pub(super) fn first_in(text: &str, kind: TextKind, document: &Document) -> Option<Self> {
        let notation = document.settings().notation;
        let error = match kind {
            TextKind::Label => label::parse_arrow(text, notation).err(),
            TextKind::Body => label::parse_body(text, notation).into_iter().find_map(|line| {
                if let BodyLine::Broken(_, error) = line { Some(error) } else { None }
            }),
        };
        let Some(error) = error else { return Self::of_types(text, kind, document) };
        let start = label::offset_in(text, error.at);
        Some(Self { at: start..start + error.at.len(), message: error.cause.to_owned() })
    }

    /// Asks a machine of this text alone, since the whole one may be too large to build at each key.
    fn of_types(text: &str, kind: TextKind, document: &Document) -> Option<Self> {
        let id = NodeId::new("");
        let (label, body) = if kind == TextKind::Label { (text, "") } else { ("", text) };
        let paths = Mentions::of(text, kind, document.settings()).states.into_iter().enumerate();
        let states = paths.filter_map(|(index, path)| {
            let name = fold_space(path.rsplit('/').next()?);
            let exists = document.nodes().any(|node| fold_space(&node.name) == name);
            exists.then(|| Node::new(NodeId::new(&index.to_string()), NodeKind::State, path))
        });
        let own = Node { body: body.to_owned(), ..Node::new(id, NodeKind::State, "") };
        let arrow = Arrow::new(ArrowId::new(""), id, id, label);
        let alone = Document::assemble(document.settings().clone(), states.chain([own]), [arrow]);
        let chart = Chart::new(&alone.ok()?, None);
        let mut diagnostics = chart.diagnostics().iter();
        let found =
            diagnostics.find(|it| matches!(it.code, codes::TYPE_ERROR | codes::UNDECLARED_NAME))?;
        let at = if let Some(Part::Text(range)) = found.part.as_deref() {
            range.clone()
        } else {
            0..text.len()
        };
        Some(Self { at, message: found.message.clone() })
    }
}
