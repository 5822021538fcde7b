//! Makes nodes and arrows of a diagram's statements.

use std::collections::{HashMap, HashSet};

use harelkit_model::remainder::{ArrowRemainder, NodeRemainder};
use harelkit_model::source_map::{self, Role};
use harelkit_model::{
    Arrow, ArrowId, ArrowKind, Caption, Diagnostic, LabelPlace, Node, NodeId, NodeKind,
};
use indexmap::IndexMap;
use kurbo::Vec2;

use super::dialect::Dialect;
use super::mapping::Mapping;
use super::nesting::{Nesting, Scope};
use super::parse::{Content, Diagram, Item};
use super::statement::{Connection, Declaration, End, Note, NoteAnchor, Statement};
use super::{annotation, flohsm, markup, names, paint, removal};
use crate::statesmith;

/// Where the caption that stands for a `note on link` is put.
pub const LINK_NOTE_PLACE: LabelPlace = LabelPlace { along: 0.75, offset: Vec2::new(0.0, 24.0) };

/// One diagram's nodes, in order of first mention, and arrows, each with its line.
#[derive(Default)]
pub(super) struct Drawing {
    pub(super) nodes: IndexMap<NodeId, (Node, u32)>,
    /// They get their final ids once all diagrams are read.
    pub(super) arrows: Vec<(Arrow, u32)>,
    /// Of the frame that the diagram gets if it is one of several.
    pub(super) frame: NodeRemainder,
    pub(super) statements: Vec<source_map::Statement>,
}

struct Builder<'a> {
    drawing: Drawing,
    mapping: Mapping,
    nesting: Nesting,
    dialect: Dialect,
    diagnostics: &'a mut Vec<Diagnostic>,
    line: u32,
    last_state: Option<NodeId>,
    last_arrow: Option<usize>,
    described: HashSet<NodeId>,
    declared: HashSet<NodeId>,
    notes: HashSet<NodeId>,
    /// The indices of the arrows whose kind a comment gives.
    stated_kinds: HashSet<usize>,
    note_counts: HashMap<Option<NodeId>, usize>,
}

pub(super) fn drawing(
    diagram: &Diagram,
    dialect: Dialect,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Drawing, Diagnostic> {
    for item in &diagram.items {
        if let Content::Fault(fault) = &item.content {
            diagnostics.push(item.position.place(fault.clone()));
        }
    }
    let mut builder = Builder {
        drawing: Drawing::default(),
        mapping: Mapping::default(),
        nesting: Nesting::of(diagram, dialect == Dialect::StateSmith, diagnostics)?,
        dialect,
        diagnostics,
        line: diagram.line,
        last_state: None,
        last_arrow: None,
        described: HashSet::new(),
        declared: HashSet::new(),
        notes: HashSet::new(),
        stated_kinds: HashSet::new(),
        note_counts: HashMap::new(),
    };
    builder.add_regions(None);
    builder.mapping.open_block(None, builder.region(None, 1), diagram.inside.start);
    let scopes = std::mem::take(&mut builder.nesting.scopes);
    for ((statement, item), scope) in diagram.statements().zip(scopes) {
        builder.line = item.position.line;
        builder.mapping.position = item.position.clone();
        match statement {
            Statement::State(state) => builder.declare(state, scope, item),
            Statement::Description { name, text, parts } => {
                let id = builder.state(name, scope);
                let line = builder.describe(id, text);
                builder.mapping.add(id, Role::Body(line), &[id], parts);
            }
            Statement::Arrow(connection) => builder.connect(connection, scope, item),
            Statement::Note(note) => builder.annotate(note, scope),
            Statement::Close => builder.mapping.close_block(item.position.span.clone()),
            Statement::Divider => {
                builder.mapping.divider(builder.region(scope.owner, scope.region + 1))
            }
        }
    }
    if dialect == Dialect::StateSmith {
        builder.make_local();
    }
    let statements = builder.mapping.finish(diagram.inside.end);
    let mut drawing = Drawing { statements, ..builder.drawing };
    annotation::apply(diagram, &mut drawing, diagnostics);
    removal::apply(diagram, &mut drawing, diagnostics);
    Ok(drawing)
}

impl Builder<'_> {
    fn node(&mut self, id: NodeId) -> &mut Node {
        &mut self.drawing.nodes[&id].0
    }

    /// Adds a node, unless it is there.
    fn add(&mut self, id: &str, kind: NodeKind, parent: Option<NodeId>) -> NodeId {
        let id = NodeId::new(id);
        let node = || (Node { parent, ..Node::new(id, kind, "") }, self.line);
        self.drawing.nodes.entry(id).or_insert_with(node);
        id
    }

    fn holds(&self, outer: NodeId, inner: NodeId) -> bool {
        let parent = |id: &NodeId| self.drawing.nodes.get(id)?.0.parent;
        std::iter::successors(parent(&inner), parent).any(|it| it == outer)
    }

    /// `None` in a block without dividers.
    fn region(&self, owner: Option<NodeId>, region: usize) -> Option<NodeId> {
        self.nesting.parent(Scope { owner, region }).filter(|&it| Some(it) != owner)
    }

    fn next_arrow_id(&self) -> ArrowId {
        ArrowId::new(&format!("e{}", self.drawing.arrows.len() + 1))
    }

    fn add_regions(&mut self, owner: Option<NodeId>) {
        for number in 1..=self.nesting.region_count(owner) {
            self.add(
                &names::region(owner.map_or("", NodeId::as_str), number),
                NodeKind::Region,
                owner,
            );
        }
    }

    fn state(&mut self, name: &str, scope: Scope) -> NodeId {
        let id = self.nesting.settle(name, scope);
        let mut missing = Some(id);
        while let Some(id) = missing.filter(|it| !self.drawing.nodes.contains_key(it)) {
            let home = self.nesting.home(id);
            self.add(id.as_str(), NodeKind::State, self.nesting.parent(home));
            let name = self.nesting.plain_name(id);
            self.node(id).name =
                if flohsm::is_name(name) { name.to_owned() } else { markup::to_text(name) };
            self.add_regions(Some(id));
            missing = home.owner;
        }
        self.last_state = Some(id);
        id
    }

    fn declare(&mut self, state: &Declaration, scope: Scope, item: &Item) {
        let id = self.state(&state.name, scope);
        if self.declared.insert(id) {
            self.drawing.nodes[&id].1 = self.line;
        }
        let remainder = annotation::remark::<NodeRemainder>(item, self.diagnostics);
        let is_statesmith = self.dialect == Dialect::StateSmith;
        let node = self.node(id);
        if let Some(kind) = state.stereotypes.iter().find_map(|it| names::kind_of(it)) {
            node.kind = kind;
            if names::is_placeholder(&node.name, kind) {
                node.name.clear();
            }
        }
        if let Some(display) = &state.display {
            node.name = markup::to_text(display);
        }
        if let Some(kind) = statesmith::kind_marked_by(&node.name).filter(|_| is_statesmith) {
            node.kind = kind;
        }
        state.paints.iter().for_each(|it| paint::node(&mut node.style, it));
        remainder.apply(node);
        let body = state.description.as_ref().map(|text| self.describe(id, text));
        self.mapping.declaration(id, state, body, self.region(Some(id), 1));
    }

    /// Returns what it has added to the body.
    fn describe(&mut self, id: NodeId, written: &str) -> String {
        let text = match self.dialect {
            Dialect::FloHsm => self.flohsm_text(flohsm::read_body_line(written)),
            Dialect::StateSmith => markup::to_code(written),
            Dialect::Plain => markup::to_label(written),
        };
        let divider = if self.described.insert(id) { "" } else { "\n" };
        self.node(id).body.extend([divider, &text]);
        text
    }

    /// A backslash in a string argument is C++'s, and not PlantUML's.
    fn flohsm_text(&self, text: String) -> String {
        if text.contains("(\"") { text } else { markup::to_label(&text) }
    }

    fn end(&mut self, end: &End, star: NodeKind, scope: Scope) -> NodeId {
        let (kind, parent) = match end {
            End::Named(name) => return self.state(name, scope),
            End::Bar(name) => {
                let id = self.state(name, scope);
                self.node(id).kind = NodeKind::Fork;
                return id;
            }
            End::Star => (star, self.nesting.parent(scope)),
            End::History { of, deep } => {
                let owner = of.as_ref().map(|name| self.state(name, scope));
                let kind = if *deep { NodeKind::DeepHistory } else { NodeKind::ShallowHistory };
                (kind, owner.or_else(|| self.nesting.parent(scope)))
            }
        };
        self.add(&names::symbol(parent.map_or("", NodeId::as_str), kind), kind, parent)
    }

    fn connect(&mut self, connection: &Connection, scope: Scope, item: &Item) {
        let Connection { source, target, label, .. } = connection;
        let is_initial = *source == End::Star;
        if connection.is_hidden() {
            let mut parts = connection.parts.clone();
            let mut is_named = [source, target].into_iter().map(|it| matches!(it, End::Named(_)));
            parts.names.retain(|_| is_named.next() == Some(true));
            let named = [source, target].into_iter().filter(|it| matches!(it, End::Named(_)));
            let ends: Vec<NodeId> = named.map(|it| self.end(it, NodeKind::State, scope)).collect();
            if let Some(&first) = ends.first() {
                self.mapping.add(first, Role::Reference, &ends, &parts);
            }
            return;
        } else if item.remark.as_ref().is_some_and(|it| it.contains("\"starts\""))
            && is_initial
            && label.is_empty()
        {
            let id = self.end(target, NodeKind::Final, scope);
            self.node(id).starts = true;
            let mut parts = connection.parts.clone();
            parts.names.remove(0);
            self.mapping.add(id, Role::Attachment, &[id], &parts);
            return;
        }
        if connection.is_reversed {
            self.end(target, NodeKind::Final, scope);
        }
        let source = self.end(source, NodeKind::Initial, scope);
        let target = self.end(target, NodeKind::Final, scope);
        if self.dialect == Dialect::StateSmith {
            for (end, stereotypes) in [source, target].into_iter().zip(&connection.stereotypes) {
                let node = self.node(end);
                node.kind =
                    stereotypes.iter().find_map(|it| names::kind_of(it)).unwrap_or(node.kind);
            }
        }
        let label = match self.dialect {
            Dialect::FloHsm => self.flohsm_text(flohsm::read_label(label, is_initial)),
            Dialect::StateSmith => markup::to_code(label),
            Dialect::Plain => markup::to_label(label),
        };
        let mut arrow = Arrow::new(self.next_arrow_id(), source, target, label);
        let owners = [source, target].map(|it| self.drawing.nodes[&it].0.parent);
        self.mapping.arrow(arrow.id, connection, [source, target], owners);
        if self.notes.contains(&source) || self.notes.contains(&target) {
            arrow.kind = ArrowKind::Link;
        } else if self.dialect == Dialect::FloHsm
            && (self.holds(source, target) || self.holds(target, source))
        {
            arrow.kind = ArrowKind::Local;
        }
        connection.styles.iter().for_each(|word| paint::line(&mut arrow.style.line, word));
        let remainder = annotation::remark::<ArrowRemainder>(item, self.diagnostics);
        self.stated_kinds.extend(remainder.kind.map(|_| self.drawing.arrows.len()));
        remainder.apply(&mut arrow);
        self.last_arrow = Some(self.drawing.arrows.len());
        self.drawing.arrows.push((arrow, self.line));
    }

    /// Runs last, since a node may get its kind after an arrow has reached it.
    fn make_local(&mut self) {
        for index in (0..self.drawing.arrows.len()).filter(|it| !self.stated_kinds.contains(it)) {
            let arrow = &self.drawing.arrows[index].0;
            let is_nested = |inner: NodeId, outer| {
                statesmith::is_reached_locally(self.drawing.nodes[&inner].0.kind)
                    && self.holds(outer, inner)
            };
            let is_local =
                is_nested(arrow.source, arrow.target) || is_nested(arrow.target, arrow.source);
            if is_local && arrow.kind == ArrowKind::External {
                self.drawing.arrows[index].0.kind = ArrowKind::Local;
            }
        }
    }

    fn annotate(&mut self, note: &Note, scope: Scope) {
        let text = markup::to_text(note.text.as_deref().unwrap_or_default());
        let (id, named) = match (&note.anchor, self.last_arrow) {
            (NoteAnchor::Link, Some(last)) => {
                let arrow = &mut self.drawing.arrows[last].0;
                self.mapping.add(arrow.id, Role::Attachment, &[], &note.parts);
                return arrow.captions.push(Caption { text, place: LINK_NOTE_PLACE });
            }
            (NoteAnchor::Link, None) => (self.note_beside(None, scope), None),
            (NoteAnchor::Floating { name }, _) => {
                let id = self.state(name, scope);
                (id, Some(id))
            }
            (NoteAnchor::Beside { name, .. }, _) => {
                let owner = name.as_ref().map(|name| self.state(name, scope));
                (self.note_beside(owner.or(self.last_state), scope), owner)
            }
        };
        self.mapping.add(id, Role::Declaration, named.as_slice(), &note.parts);
        self.notes.insert(id);
        let node = self.node(id);
        (node.kind, node.name) = (NodeKind::Note, text);
        note.paints.iter().for_each(|it| paint::node(&mut node.style, it));
    }

    fn note_beside(&mut self, owner: Option<NodeId>, scope: Scope) -> NodeId {
        let count = self.note_counts.entry(owner).or_default();
        *count += 1;
        let id = names::note(owner.map_or("", NodeId::as_str), *count);
        let parent = self.nesting.parent(owner.map_or(scope, |it| self.nesting.home(it)));
        let id = self.add(&id, NodeKind::Note, parent);
        if let Some(owner) = owner {
            let link =
                Arrow { kind: ArrowKind::Link, ..Arrow::new(self.next_arrow_id(), id, owner, "") };
            self.drawing.arrows.push((link, self.line));
        }
        id
    }
}
