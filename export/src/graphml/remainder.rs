//! Imports the written file again, and adds properties until the result equals the document.

use std::collections::HashMap;

use harelkit_import::graphml_saving::{
    ArrowProperty, BareReading, GraphProperty, NodeProperty, OWN_DIALECT, PROPERTY, graph_elements,
    read_bare,
};
use harelkit_import::statesmith;
use harelkit_import::xml::{Element as XmlElement, Tree};
use harelkit_model::remainder::{SettingsRemainder, encode};
use harelkit_model::{ArrowId, Diagnostic, Element, NodeId, NodeKind, codes};

use super::change::{Job, Written};
use super::splice::XmlEdits;

/// Saying what one node is can change what is guessed of another, so one round may not do.
const ROUND_LIMIT: usize = 6;

struct Round<'a> {
    job: &'a Job<'a>,
    written: &'a Written,
    read: BareReading,
    splices: XmlEdits<'a>,
    /// What this reading gets wrong.
    misread: Vec<Element>,
    /// What other tools will take for something else.
    warnings: Vec<Diagnostic>,
}

pub(super) fn complete(
    job: &Job<'_>,
    mut text: String,
    written: &Written,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<String, Diagnostic> {
    for number in 1..=ROUND_LIMIT {
        let tree = Tree::parse(&text)?;
        let graph_elements = graph_elements(&tree)?;
        let mut round = Round {
            job,
            written,
            read: read_bare(&graph_elements, job.dialect)?,
            splices: XmlEdits::new(&text, &graph_elements, job.is_unicode),
            misread: Vec::new(),
            warnings: Vec::new(),
        };
        round.complete_graph();
        round.complete_nodes();
        round.complete_arrows();
        let Round { splices, misread, mut warnings, read, .. } = round;
        drop(read);
        let completed = splices.finish().filter(|it| *it != text);
        if number == 1 {
            diagnostics.append(&mut warnings);
        }
        let is_settled = completed.is_none();
        text = completed.unwrap_or(text);
        if is_settled || number == ROUND_LIMIT {
            diagnostics.extend(misread.into_iter().map(|element| {
                let name = job.new.describe(element).unwrap_or_default();
                let message =
                    format!("`{name}` will not be the same when this file is opened again");
                Diagnostic::warning(codes::LEFT_OUT, message).on(element)
            }));
            break;
        }
    }
    Ok(text)
}

impl<'a> Round<'a> {
    fn store(&mut self, owner: XmlElement<'a>, property: Option<String>) {
        // JSON can spell the two characters that XML cannot.
        let text = property
            .unwrap_or_default()
            .replace('\u{fffe}', "\\ufffe")
            .replace('\u{ffff}', "\\uffff");
        self.splices.set_property(owner, PROPERTY, &text);
    }

    fn complete_graph(&mut self) {
        let (dialect, settings) = (self.job.dialect, self.job.new.settings());
        let implied = &self.read.settings;
        let is_named = self.read.detected != dialect || self.read.stored.graph.dialect.is_some();
        let property = GraphProperty {
            dialect: is_named.then(|| dialect.to_owned()),
            settings: match dialect {
                // An edited `$CONFIG` must not be hidden by what the old one said.
                statesmith::DIALECT if self.job.old.settings() == settings => {
                    self.read.stored.graph.settings.clone()
                }
                _ => (implied != settings).then(|| SettingsRemainder::of(settings, implied)),
            },
        };
        if let Some(graph) = self
            .splices
            .graph_elements
            .root
            .child("graph")
            .filter(|_| property != self.read.stored.graph)
        {
            self.store(graph, encode(&property));
        }
    }

    fn complete_nodes(&mut self) {
        let Job { old, new, dialect, .. } = *self.job;
        for (index, entry) in self.written.nodes.iter().enumerate() {
            let (bare, had, meant) =
                (&self.read.nodes[index], &self.read.stored.nodes[index], &new[entry.id]);
            let mut read = bare.clone();
            had.apply(&mut read);
            if NodeProperty::between(&read, meant) != NodeProperty::default() {
                self.misread.push(entry.id.into());
            } else if old.node(entry.id) == Some(meant) {
                continue;
            }
            let mut property = NodeProperty::between(bare, meant);
            let is_tool = !matches!(dialect, OWN_DIALECT | "freehand");
            let is_new_kind = old.node(entry.id).is_none_or(|it| it.kind != meant.kind);
            if is_tool && is_new_kind && property.kind.is_some_and(|it| it != NodeKind::Note) {
                let message = format!(
                    "the dialect `{dialect}` cannot mark `{}` as `{}`: only Harelkit will read it so",
                    meant.title(),
                    meant.kind.keyword()
                );
                self.warnings.push(Diagnostic::warning(codes::APPROXIMATED, message).on(entry.id));
            }
            if dialect == OWN_DIALECT || had.kind.is_some() || property.kind.is_some() {
                property = property.settled(meant);
            }
            self.store(self.splices.graph_elements.nodes[index].element, encode(&property));
        }
    }

    /// The turn of each arrow whose source's arrows are not tried in the right order.
    fn missing_turns(&self) -> HashMap<ArrowId, usize> {
        let new = self.job.new;
        let in_file = self.written.edges.iter().map(|it| &new[it.id]).collect();
        let mut families: HashMap<NodeId, [Vec<ArrowId>; 2]> = HashMap::new();
        for arrow in new.arrows() {
            families.entry(arrow.source).or_default()[0].push(arrow.id);
        }
        for arrow in self.read.stored.in_turn(in_file) {
            families.entry(arrow.source).or_default()[1].push(arrow.id);
        }
        let wrong = families.into_values().filter(|[meant, read]| meant != read);
        wrong.flat_map(|[meant, _]| meant.into_iter().zip(1..)).collect()
    }

    fn complete_arrows(&mut self) {
        let Job { old, new, dialect, .. } = *self.job;
        let turns = self.missing_turns();
        let ids: HashMap<NodeId, NodeId> = self
            .read
            .nodes
            .iter()
            .zip(&self.written.nodes)
            .map(|(read, entry)| (read.id, entry.id))
            .collect();
        for (index, entry) in self.written.edges.iter().enumerate() {
            let (bare, had, meant) =
                (&self.read.arrows[index], &self.read.stored.arrows[index], &new[entry.id]);
            let (mut read, turn) = (bare.clone(), turns.get(&entry.id).copied());
            had.apply(&mut read);
            let has_ends = [ids[&read.source], ids[&read.target]] == [meant.source, meant.target];
            if has_ends && turn.is_none() && read == *meant && old.arrow(entry.id) == Some(meant) {
                continue;
            }
            let track = self.job.new_lines.track(meant);
            if !has_ends
                || turn.is_some()
                || ArrowProperty::between(&read, meant, &track) != ArrowProperty::default()
            {
                self.misread.push(entry.id.into());
            } else if old.arrow(entry.id) == Some(meant) {
                continue;
            }
            let mut property = ArrowProperty::between(bare, meant, &track);
            property.turn = turn.or(had.turn);
            if dialect == OWN_DIALECT || had.kind.is_some() {
                property.kind = Some(meant.kind);
            }
            self.store(self.splices.graph_elements.edges[index].element, encode(&property));
        }
    }
}
