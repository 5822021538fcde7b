//! Writes the lines of one diagram.

use std::collections::HashMap;

use harelkit_import::plantuml::{LINK_NOTE_PLACE, flohsm, names};
use harelkit_import::statesmith;
use harelkit_model::remainder::{self, ArrowRemainder, NodeRemainder, SettingsRemainder};
use harelkit_model::{
    Arrow, ArrowKind, ArrowStyle, Element, Node, NodeId, NodeKind, NodeStyle, Settings,
};

use super::escape::{Context, escape};
use super::original::Original;
use super::plan::{Block, Plan, Spelling};
use super::{alias, looks};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    Plain,
    StateSmith,
    FloHsm,
    /// Without markers, colours and comments of Harelkit's.
    BareFloHsm,
}

pub(super) struct Writer<'a> {
    plan: &'a Plan<'a>,
    original: &'a Original<'a>,
    dialect: Dialect,
    text: String,
    depth: usize,
    /// The comments that hold positions and looks.
    layout: Vec<String>,
    arrow_counts: HashMap<(NodeId, NodeId), usize>,
}

fn annotation(key: &str, json: &str) -> String {
    format!("' {} {key} {json}", names::TAG)
}

/// A comment for the end of a line, with the space before it.
fn remark(json: Option<String>) -> String {
    json.map(|json| format!(" /' {} {json} '/", names::TAG)).unwrap_or_default()
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", if text.is_empty() { " ".to_owned() } else { escape(text, Context::Quoted) })
}

impl<'a> Writer<'a> {
    pub(super) fn new(plan: &'a Plan<'a>, original: &'a Original<'a>, dialect: Dialect) -> Self {
        let (text, layout, arrow_counts) = Default::default();
        Self { plan, original, dialect, text, depth: 0, layout, arrow_counts }
    }

    /// The first diagram of a file holds the settings, and is given those that its dialect implies.
    pub(super) fn diagram(mut self, implied: Option<&Settings>) -> String {
        let (plan, original) = (self.plan, self.original);
        self.head(implied);
        self.gap();
        self.block(plan.root);
        for &(source, target, shaft) in &original.hidden {
            let arrow = looks::arrow(Some(shaft), "hidden");
            self.line(&format!("{} {arrow} {}", plan.id(source), plan.id(target)));
        }
        if !original.tail.is_empty() {
            self.gap();
            original.tail.iter().for_each(|it| self.line(it));
        }
        if self.dialect != Dialect::BareFloHsm {
            if !self.layout.is_empty() {
                self.gap();
                self.line(names::HEADING);
                std::mem::take(&mut self.layout).iter().for_each(|it| self.line(it));
            }
            self.line("@enduml");
        }
        self.text
    }

    fn head(&mut self, implied: Option<&Settings>) {
        let mut settings = self.plan.document.settings().clone();
        let frame = self.plan.root.map(|it| &self.plan.document[it]);
        // PlantUML names its picture's file after the marker, so that takes only a plain word.
        let name = match frame {
            Some(frame) => Some(frame.name.clone()).filter(|it| alias::is_word(it)),
            None => alias::is_word(&settings.name).then(|| std::mem::take(&mut settings.name)),
        };
        let title = frame.filter(|it| name.is_none() && !it.name.is_empty());
        if self.dialect != Dialect::BareFloHsm {
            self.line(format!("@startuml {}", name.unwrap_or_default()).trim_end());
        }
        if let Some(frame) = title {
            self.line(&format!("title {}", escape(&frame.name, Context::Quoted)));
        }
        let original = self.original;
        original
            .head
            .iter()
            .filter(|it| title.is_none() || !it.starts_with("title"))
            .for_each(|it| self.line(it));
        // A file without any Harelkit comment could be mistaken for a StateSmith diagram.
        let is_needed = self.dialect == Dialect::StateSmith
            || self.dialect == Dialect::Plain && !self.plan.nodes.iter().any(|it| it.is_placed());
        if let Some(implied) = implied {
            let json = remainder::encode(&SettingsRemainder::of(&settings, implied));
            if let Some(json) = json.or_else(|| is_needed.then(|| "{}".to_owned())) {
                self.line(&annotation(names::SETTINGS, &json));
            }
        }
        match self.dialect {
            Dialect::FloHsm => self.line(&annotation(names::FLOHSM, "{}")),
            Dialect::StateSmith => self.line(&annotation(names::STATESMITH, "{}")),
            Dialect::Plain | Dialect::BareFloHsm => {}
        }
        if let Some(frame) = frame {
            self.keep_node(names::FRAME, frame, frame.style.clone());
        }
    }

    fn line(&mut self, line: &str) {
        self.text.extend(std::iter::repeat_n("  ", self.depth).chain([line, "\n"]));
    }

    fn gap(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    fn comments(&mut self, element: impl Into<Element>) {
        let original = self.original;
        original.comments.get(&element.into()).into_iter().flatten().for_each(|it| self.line(it));
    }

    fn block(&mut self, block: Block) {
        let plan = self.plan;
        let children = plan.tree.children(block);
        let start = self.start_of(block);
        let mut is_first_region = true;
        for &node in children {
            match plan.spelling(node.id) {
                Spelling::Declared if plan.is_note(node.id) => self.note(node, None),
                Spelling::Declared => self.state(node, start == Some(node.id)),
                Spelling::Symbol => self.keep_node(plan.id(node.id), node, node.style.clone()),
                Spelling::Divided => {
                    if !std::mem::take(&mut is_first_region) {
                        self.line("--");
                    }
                    self.keep_node(plan.id(node.id), node, node.style.clone());
                    self.block(Some(node.id));
                }
                Spelling::Beside => {}
            }
        }
        let arrows = plan.arrows_in.get(&block).map_or(&[][..], Vec::as_slice);
        if self.depth == 0 && !arrows.is_empty() {
            self.gap();
        }
        if let Some(start) = start {
            let json =
                remainder::encode(&NodeRemainder { starts: true, ..NodeRemainder::default() });
            self.line(&format!("[*] --> {}{}", plan.id(start), remark(json)));
        }
        for arrow in arrows.iter().filter(|it| plan.spelling(it.source) != Spelling::Beside) {
            self.arrow(arrow, block);
        }
    }

    /// The child that is marked as the start, if an arrow from `[*]` can show that.
    fn start_of(&self, block: Block) -> Option<NodeId> {
        let children = self.plan.tree.children(block);
        let is_parallel = block.is_some_and(|it| self.plan.document[it].kind == NodeKind::Parallel);
        let start = children.iter().find(|it| it.starts && it.kind != NodeKind::Note)?;
        (!is_parallel && children.iter().all(|it| it.kind != NodeKind::Initial)).then_some(start.id)
    }

    fn state(&mut self, node: &Node, has_start_arrow: bool) {
        let plan = self.plan;
        let (alias, has_children) = (plan.id(node.id), !plan.children(node.id).is_empty());
        let stereotype = plan.stereotype(node);
        let is_placeholder = stereotype.is_some() && names::is_placeholder(alias, node.kind);
        let mut line = match node.name == if is_placeholder { "" } else { alias } {
            true => format!("state {alias}"),
            false => format!("state {} as {alias}", quoted(&node.name)),
        };
        let mut style = node.style.clone();
        match stereotype {
            Some(stereotype) => line += &format!(" <<{stereotype}>>"),
            None if self.dialect == Dialect::BareFloHsm => {}
            None => {
                line += self.original.stereotypes.get(&node.id).copied().unwrap_or_default();
                let take = if has_children { looks::take_block_paint } else { looks::take_paint };
                line += &take(&mut style);
            }
        }
        let said = NodeRemainder {
            kind: Some(node.kind).filter(|&it| it != NodeKind::State && stereotype.is_none()),
            starts: node.starts && !has_start_arrow,
            ..NodeRemainder::default()
        };
        self.keep_node(alias, node, style);
        if has_children && self.depth == 0 {
            self.gap();
        }
        self.comments(node.id);
        self.line(
            &[
                line.as_str(),
                if has_children { " {" } else { "" },
                &remark(remainder::encode(&said)),
            ]
            .concat(),
        );
        if has_children {
            self.depth += 1;
            self.block(Some(node.id));
            self.depth -= 1;
            self.line("}");
        }
        self.body(node);
        for link in plan.notes_beside.get(&node.id).into_iter().flatten() {
            self.note(&plan.document[link.source], Some(alias));
            self.keep_arrow(link, link.style.clone(), 0);
        }
    }

    fn body(&mut self, node: &Node) {
        for line in node.body.split('\n').filter(|_| !node.body.is_empty()) {
            let text = match self.dialect {
                Dialect::Plain => Some(escape(line, Context::Tail)),
                Dialect::StateSmith => Some(escape(line, Context::Code)),
                _ => flohsm::write_body_line(line),
            };
            if let Some(text) = text {
                self.line(format!("{} : {text}", self.plan.id(node.id)).trim_end());
            }
        }
    }

    fn note(&mut self, note: &Node, beside: Option<&str>) {
        let mut style = note.style.clone();
        let (id, fill) = (self.plan.id(note.id), looks::take_fill(&mut style));
        self.keep_node(id, note, style);
        self.comments(note.id);
        let side = self.original.sides.get(&note.id.into()).copied().unwrap_or("right");
        match beside {
            Some(state) => self.note_text(&format!("note {side} of {state}{fill}"), &note.name),
            None if is_block(&note.name) => {
                self.note_text(&format!("note as {id}{fill}"), &note.name)
            }
            None => self.line(&format!("note {} as {id}{fill}", quoted(&note.name))),
        }
    }

    fn note_text(&mut self, start: &str, text: &str) {
        if !is_block(text) {
            return self.line(&format!("{start} : {}", escape(text, Context::Tail)));
        }
        self.line(start);
        for line in escape(text, Context::Block).split('\n') {
            self.line(&format!("  {line}"));
        }
        self.line("end note");
    }

    fn end(&self, id: NodeId, block: Block) -> String {
        let node = &self.plan.document[id];
        let owner = node.parent.filter(|_| node.parent != block).map_or("", |it| self.plan.id(it));
        match (self.plan.spelling(id), node.kind) {
            (Spelling::Symbol, NodeKind::ShallowHistory) => format!("{owner}[H]"),
            (Spelling::Symbol, NodeKind::DeepHistory) => format!("{owner}[H*]"),
            (Spelling::Symbol, _) => "[*]".to_owned(),
            _ => self.plan.id(id).to_owned(),
        }
    }

    fn arrow(&mut self, arrow: &Arrow, block: Block) {
        let mut style = arrow.style.clone();
        let brackets = match self.dialect {
            Dialect::BareFloHsm => String::new(),
            _ => looks::take_line(&mut style.line),
        };
        let shaft = looks::arrow(self.original.shafts.get(&arrow.id.into()).copied(), &brackets);
        let has_note = self.plan.is_note(arrow.source) || self.plan.is_note(arrow.target);
        let implied = if has_note { ArrowKind::Link } else { ArrowKind::External };
        let (label, kind) = match self.dialect {
            Dialect::Plain => {
                (escape(&arrow.label, Context::Tail), Some(arrow.kind).filter(|&it| it != implied))
            }
            Dialect::StateSmith => {
                let document = self.plan.document;
                let is_nested = |inner: NodeId, outer| {
                    statesmith::is_reached_locally(document[inner].kind)
                        && document.ancestors(inner).any(|it| it.id == outer)
                };
                let is_local =
                    is_nested(arrow.source, arrow.target) || is_nested(arrow.target, arrow.source);
                let implied = if is_local && !has_note { ArrowKind::Local } else { implied };
                (escape(&arrow.label, Context::Code), Some(arrow.kind).filter(|&it| it != implied))
            }
            _ => (
                flohsm::write_label(&arrow.label, self.plan.document[arrow.source].kind)
                    .unwrap_or_default(),
                None,
            ),
        };
        let (source, target) = (self.end(arrow.source, block), self.end(arrow.target, block));
        let colon = if label.is_empty() { "" } else { " : " };
        let remark =
            remark(remainder::encode(&ArrowRemainder { kind, ..ArrowRemainder::default() }));
        self.comments(arrow.id);
        self.line(&format!("{source} {shaft} {target}{colon}{label}{remark}"));
        let note =
            arrow.captions.first().filter(|it| it.place == LINK_NOTE_PLACE && !it.text.is_empty());
        if let Some(note) = note {
            self.note_text("note on link", &note.text);
        }
        self.keep_arrow(arrow, style, usize::from(note.is_some()));
    }

    /// `style` is what has not been said.
    fn keep_node(&mut self, key: &str, node: &Node, style: NodeStyle) {
        let style = Some(style).filter(|it| *it != NodeStyle::default());
        let rest = NodeRemainder { kind: None, starts: false, style, ..NodeRemainder::of(node) };
        // The parent tells the reader when a state has been moved by hand, and its box is outdated.
        let key = &match node.parent.map_or("", |it| self.plan.id(it)) {
            parent if parent.is_empty() || key.ends_with(']') => key.to_owned(),
            parent => format!("{parent}/{key}"),
        };
        self.layout.extend(remainder::encode(&rest).map(|json| annotation(key, &json)));
    }

    fn keep_arrow(&mut self, arrow: &Arrow, style: ArrowStyle, said_captions: usize) {
        let count = self.arrow_counts.entry((arrow.source, arrow.target)).or_default();
        *count += 1;
        let key = names::arrow(self.plan.id(arrow.source), self.plan.id(arrow.target), *count);
        let style = Some(style).filter(|it| *it != ArrowStyle::default());
        let mut rest = ArrowRemainder { kind: None, style, ..ArrowRemainder::of(arrow) };
        rest.captions.drain(..said_captions);
        self.layout.extend(remainder::encode(&rest).map(|json| annotation(&key, &json)));
    }
}

/// Whether a note's text goes on lines of its own.
fn is_block(text: &str) -> bool {
    text.contains('\n') && text.trim() == text
}
