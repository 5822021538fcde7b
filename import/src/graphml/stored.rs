//! Finds Harelkit's own properties in a file, and applies them on top of what was read from the
//! drawing.

use std::borrow::Borrow;
use std::collections::{HashMap, HashSet};

use harelkit_model::remainder::decode;
use harelkit_model::{Arrow, Diagnostic, Element, NodeId, Settings, codes};
use serde::de::DeserializeOwned;

use super::elements::GraphElements;
use super::remainder::{ArrowProperty, GraphProperty, NodeProperty, PROPERTY};
use crate::drawing::Drawing;
use crate::xml;

/// With the indices of the [`GraphElements`]'s nodes and edges.
pub struct Stored {
    pub graph: GraphProperty,
    pub nodes: Vec<NodeProperty>,
    pub arrows: Vec<ArrowProperty>,
}

fn property<'a, T: DeserializeOwned + Default>(
    graph_elements: &GraphElements<'a>,
    owner: Option<xml::Element<'a>>,
    element: Option<Element>,
    diagnostics: &mut Vec<Diagnostic>,
) -> T {
    let text =
        owner.and_then(|it| graph_elements.property(it, PROPERTY)).map(|it| it.text().value.trim());
    let Some(text) = text.filter(|it| !it.is_empty()) else { return T::default() };
    decode(text).unwrap_or_else(|cause| {
        let mut warning = damaged(&cause);
        warning.place.element = element;
        diagnostics.push(warning);
        T::default()
    })
}

fn damaged(cause: &str) -> Diagnostic {
    let message = format!("the property `{PROPERTY}` is damaged, and is not used: {cause}");
    Diagnostic::warning(codes::STRUCTURE, message)
}

impl Stored {
    /// `implied` are those of the drawing and its dialect.
    pub(super) fn settings(
        &self,
        implied: Settings,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Settings {
        let stored = self.graph.settings.clone().map(|it| it.settings(&implied));
        let stored =
            stored.and_then(|it| it.map_err(|cause| diagnostics.push(damaged(&cause))).ok());
        stored.unwrap_or(implied)
    }

    pub(super) fn find(
        graph_elements: &GraphElements<'_>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        Self {
            graph: property(graph_elements, graph_elements.root.child("graph"), None, diagnostics),
            nodes: (graph_elements.nodes.iter())
                .map(|it| {
                    property(graph_elements, Some(it.element), Some(it.id.into()), diagnostics)
                })
                .collect(),
            arrows: (graph_elements.edges.iter())
                .map(|it| {
                    property(graph_elements, Some(it.element), Some(it.id.into()), diagnostics)
                })
                .collect(),
        }
    }

    /// Tells the dialects what they need not guess.
    pub(super) fn settle(&self, drawing: &mut Drawing) {
        for (property, figure) in self.nodes.iter().zip(&mut drawing.figures) {
            if let Some(kind) = property.kind {
                figure.is_settled = true;
                (figure.node.kind, figure.node.starts) = (kind, property.starts == Some(true));
            }
        }
    }

    pub(super) fn apply(&self, drawing: &mut Drawing) {
        let (mut settled, mut folded) = (HashSet::new(), HashSet::new());
        for (property, figure) in self.nodes.iter().zip(&mut drawing.figures) {
            property.apply(&mut figure.node);
            let element = Some(Element::from(figure.node.id));
            if property.kind.is_some() || property.starts.is_some() {
                settled.insert(element);
            }
            folded.extend(figure.node.folded.map(|_| element));
        }
        for (property, line) in self.arrows.iter().zip(&mut drawing.lines) {
            property.apply(&mut line.arrow);
            settled.extend(property.kind.map(|_| Some(line.arrow.id.into())));
        }
        drawing.diagnostics.retain(|it| match it.code {
            codes::OPENED_GROUP => !folded.contains(&it.place.element),
            code if code.starts_with("guessed-") || code == codes::SEVERAL_LABELS => {
                !settled.contains(&it.place.element)
            }
            _ => true,
        });
    }

    /// Puts arrows that are in file order into the order in which they are tried.
    pub fn in_turn<T: Borrow<Arrow> + Clone>(&self, mut arrows: Vec<T>) -> Vec<T> {
        let mut families: HashMap<NodeId, Vec<usize>> = HashMap::new();
        for (index, arrow) in
            arrows.iter().enumerate().filter(|it| self.arrows[it.0].turn.is_some())
        {
            families.entry(arrow.borrow().source).or_default().push(index);
        }
        for places in families.into_values() {
            let mut family: Vec<_> =
                places.iter().map(|&it| (self.arrows[it].turn, arrows[it].clone())).collect();
            family.sort_by_key(|it| it.0);
            for (place, (_, arrow)) in places.into_iter().zip(family) {
                arrows[place] = arrow;
            }
        }
        arrows
    }
}
