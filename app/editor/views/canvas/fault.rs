//! What is wrong with a label or a body that is still being typed.

use std::ops::Range;

use harelkit_model::declaration::{self, Vocabulary};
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
    pub(super) fn first_in(
        text: &str,
        kind: TextKind,
        document: &Document,
        chart: &Chart,
    ) -> Option<Self> {
        let notation = document.settings().notation;
        let error = match kind {
            TextKind::Label => label::parse_arrow(text, notation).err(),
            TextKind::Body => label::parse_body(text, notation).into_iter().find_map(|line| {
                if let BodyLine::Broken(_, error) = line { Some(error) } else { None }
            }),
        };
        let Some(error) = error else { return Self::of_types(text, kind, document, chart) };
        let start = label::offset_in(text, error.at);
        Some(Self { at: start..start + error.at.len(), message: error.cause.to_owned() })
    }

    /// Asks a machine of this text alone, with the events of `chart`,
    /// since the whole one may be too large to build at each key.
    fn of_types(text: &str, kind: TextKind, document: &Document, chart: &Chart) -> Option<Self> {
        let id = NodeId::new("");
        let (label, body) = if kind == TextKind::Label { (text, "") } else { ("", text) };
        let paths =
            Mentions::of(text, kind, &Vocabulary::of(document)).states.into_iter().enumerate();
        let states = paths.filter_map(|(index, path)| {
            let name = fold_space(path.rsplit('/').next()?);
            let exists = document.nodes().any(|node| fold_space(&node.name) == name);
            exists.then(|| Node::new(NodeId::new(&index.to_string()), NodeKind::State, path))
        });
        let notes =
            declaration::notes(document, None).map(|it| Node { parent: None, ..it.clone() });
        // Nothing leads to this choice, so its arrow may use any parameter, as one after a choice can.
        let own = if kind == TextKind::Label { NodeKind::Choice } else { NodeKind::State };
        let own = Node { body: body.to_owned(), ..Node::new(id, own, "") };
        let arrow = Arrow::new(ArrowId::new(""), id, id, label);
        let events = chart.events().map(|it| it.1).filter(|it| text.contains(*it)).cloned();
        let settings = document.settings().clone().with(|it| it.events.extend(events));
        let alone = Document::assemble(settings, states.chain(notes).chain([own]), [arrow]);
        let chart = Chart::new(&alone.ok()?, None);
        let mut diagnostics = chart.diagnostics().iter();
        let found = diagnostics.find(|it| {
            matches!(it.code, codes::TYPE_ERROR | codes::UNDECLARED_NAME | codes::FRACTION)
        })?;
        let at = if let Some(Part::Text(range)) = found.part.as_deref() {
            range.clone()
        } else {
            0..text.len()
        };
        Some(Self { at, message: found.message.clone() })
    }
}
