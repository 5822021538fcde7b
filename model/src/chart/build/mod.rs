//! Builds a chart from a document in stages: the tree of vertices, the links that the arrows stand
//! for, the effect of pseudostates on those links, and finally the names in their labels.

mod actions;
mod activities;
mod consumption;
mod cycles;
mod declared;
mod event_groups;
mod history_marks;
mod links;
mod names;
mod parameters;
mod pseudostates;
mod scopes;
mod starts;
mod timers;
mod transitions;
mod vertex_tree;

use std::collections::HashMap;

use super::{Chart, Vertex, VertexId, VertexKind};
use crate::label::Behaviour;
use crate::{Diagnostic, Document, Element, NodeId, Notation, Rules, Stepping};

/// A behaviour between vertices, before its names are resolved.
#[derive(Clone, Debug)]
struct Link<'a> {
    source: VertexId,
    /// The other sources of a join.
    partners: Vec<VertexId>,
    /// Empty for a line of a state's body.
    targets: Vec<VertexId>,
    is_local: bool,
    /// In a cycle machine: its label starts with `!`.
    is_forced: bool,
    behaviour: Behaviour<'a>,
    element: Element,
}

/// A chart under construction. Until [`renumber`](Self::renumber), vertices are in the order in
/// which they were added, so only their `parent` and `children` say how they nest.
struct Draft<'a> {
    document: &'a Document,
    chart: Chart,
    links: Vec<Link<'a>>,
}

pub(super) fn chart(document: &Document, machine: Option<NodeId>) -> Chart {
    let machines = document.machines();
    let frame = machines.iter().find(|it| Some(it.id) == machine).or(machines.first()).copied();
    let settings = document.settings();
    let chart = Chart {
        name: frame.map_or_else(|| settings.name.clone(), |frame| frame.title()),
        stepping: settings.stepping,
        rules: if settings.stepping == Stepping::Events {
            settings.rules
        } else {
            Rules::default()
        },
        vertices: vec![Vertex::new(VertexKind::State, String::new(), frame.map(|it| it.id))],
        transitions: Vec::new(),
        events: Vec::new(),
        hooks: Vec::new(),
        variables: Vec::new(),
        timers: Vec::new(),
        timings: Vec::new(),
        activities: Vec::new(),
        has_declarations: false,
        enums: Vec::new(),
        host_types: Vec::new(),
        constants: Vec::new(),
        variable_types: Vec::new(),
        parameters: HashMap::new(),
        parameters_after: HashMap::new(),
        parameter_ids: 0..0,
        tick: None,
        scopes: HashMap::new(),
        by_node: frame.map(|it| (it.id, VertexId::ROOT)).into_iter().collect(),
        by_event_key: HashMap::new(),
        notation: settings.notation,
        diagnostics: Vec::new(),
    };
    let mut draft = Draft { document, chart, links: Vec::new() };
    vertex_tree::add_vertices(&mut draft, frame);
    links::add_links(&mut draft);
    match settings.stepping {
        Stepping::Events => pseudostates::settle(&mut draft),
        Stepping::Cycles => cycles::adapt(&mut draft),
    }
    starts::choose(&mut draft);
    draft.renumber();
    history_marks::track(&mut draft);
    transitions::resolve(draft)
}

impl<'a> Link<'a> {
    fn new(
        source: VertexId,
        target: Option<VertexId>,
        behaviour: Behaviour<'a>,
        element: impl Into<Element>,
    ) -> Self {
        let (targets, element) = (target.into_iter().collect(), element.into());
        Self {
            source,
            partners: Vec::new(),
            targets,
            is_local: false,
            is_forced: false,
            behaviour,
            element,
        }
    }
}

impl Draft<'_> {
    fn notation(&self) -> Notation {
        self.document.settings().notation
    }

    fn vertex_mut(&mut self, id: VertexId) -> &mut Vertex {
        &mut self.chart.vertices[id.index()]
    }

    fn add(
        &mut self,
        parent: VertexId,
        kind: VertexKind,
        name: String,
        node: Option<NodeId>,
    ) -> VertexId {
        let id = VertexId::new(self.chart.vertices.len());
        self.chart.vertices.push(Vertex { parent: Some(parent), ..Vertex::new(kind, name, node) });
        self.vertex_mut(parent).children.push(id);
        self.chart.by_node.extend(node.map(|node| (node, id)));
        id
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.chart.diagnostics.push(diagnostic);
    }

    /// Reports a problem on a vertex's node, if it has one.
    fn report_on(&mut self, id: VertexId, mut diagnostic: Diagnostic) {
        diagnostic.place.element = self.chart[id].node.map(Element::from);
        self.report(diagnostic);
    }

    /// The vertex itself, or its nearest ancestor, of whose children only one is active.
    fn exclusive(&self, id: VertexId) -> VertexId {
        let mut lineage = self.chart.lineage(id);
        lineage.find(|&it| self.chart[it].kind != VertexKind::Parallel).unwrap_or(VertexId::ROOT)
    }

    fn is_inside(&self, inner: VertexId, outer: VertexId) -> bool {
        self.chart.lineage(inner).skip(1).any(|it| it == outer)
    }

    /// Whether each lies in another region than all the others.
    fn are_concurrent(&self, vertices: &[VertexId]) -> bool {
        // Where two lineages meet, they must come from different children of a parallel state.
        let mut came_from: HashMap<VertexId, Option<VertexId>> = HashMap::new();
        vertices.iter().all(|&start| {
            let mut child = None;
            for id in self.chart.lineage(start) {
                if let Some(other) = came_from.insert(id, child) {
                    return self.chart[id].kind == VertexKind::Parallel
                        && child.is_some()
                        && other.is_some();
                }
                child = Some(id);
            }
            true
        })
    }

    /// Puts the vertices in document order.
    fn renumber(&mut self) {
        let mut order = Vec::with_capacity(self.chart.vertices.len());
        let mut pending = vec![VertexId::ROOT];
        while let Some(id) = pending.pop() {
            order.push(id);
            pending.extend(self.chart[id].children.iter().rev());
        }
        let mut new_ids = vec![VertexId::ROOT; order.len()];
        for (index, old) in order.iter().enumerate() {
            new_ids[old.index()] = VertexId::new(index);
        }
        let renew = |id: &mut VertexId| *id = new_ids[id.index()];
        let mut vertices: Vec<Vertex> = order.iter().map(|&old| self.chart[old].clone()).collect();
        for index in (0..vertices.len()).rev() {
            let vertex = &mut vertices[index];
            vertex
                .parent
                .iter_mut()
                .chain(&mut vertex.children)
                .chain(&mut vertex.initial)
                .for_each(renew);
            let last_child = vertex.children.last().copied();
            vertices[index].last =
                last_child.map_or(VertexId::new(index), |it| vertices[it.index()].last);
        }
        self.chart.vertices = vertices;
        self.chart.by_node.values_mut().for_each(renew);
        for link in &mut self.links {
            link.targets
                .iter_mut()
                .chain(&mut link.partners)
                .chain([&mut link.source])
                .for_each(renew);
        }
    }
}
