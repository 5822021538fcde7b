//! Makes a drawing of the statements.
//!
//! As in Mermaid, a state belongs to the last block that mentions it, and its first description
//! takes the place of its id.

use std::collections::{HashMap, HashSet};

use harelkit_model::hints::Heading;
use harelkit_model::source_map::{Role, Span};
use harelkit_model::{
    Arrow, ArrowId, ArrowKind, Color, Diagnostic, NESTING_LIMIT, Node, NodeId, NodeKind, codes,
};

use super::mapping::Mapping;
use super::syntax::{self, Statement, region_id, star_id};
use crate::Reading;
use crate::document_builder::DocumentBuilder;

/// An open `state X { ... }`.
struct Block {
    state: NodeId,
    /// The state, or its current region.
    holder: NodeId,
    /// How many regions it has so far: none if it has no divider.
    regions: usize,
    line: u32,
}

#[derive(Default)]
struct Builder<'a> {
    parts: DocumentBuilder,
    mapping: Mapping<'a>,
    blocks: Vec<Block>,
    described: HashSet<NodeId>,
    composites: HashSet<NodeId>,
    /// Whether Harelkit has written the file.
    is_ours: bool,
    last_state: Option<&'a str>,
    line: u32,
}

pub(super) fn reading(text: &str) -> Result<Reading, Diagnostic> {
    let statements = syntax::parse(text);
    let is_ours = statements.iter().any(|it| matches!(it.1, Statement::Remainder(..)));
    let mut builder = Builder { is_ours, mapping: Mapping::new(text), ..Builder::default() };
    let divided = divided_blocks(&statements);
    for (index, (line, statement, span)) in statements.iter().enumerate() {
        (builder.line, builder.mapping.span) = (*line, span.clone());
        builder.structure(statement, divided.contains(&index))?;
    }
    for block in std::mem::take(&mut builder.blocks) {
        builder
            .parts
            .diagnostics
            .push(Diagnostic::error(codes::SYNTAX, "this `{` is never closed").at_line(block.line));
    }
    builder.guess_histories();
    builder.colour(&statements);
    for (line, statement, _) in &statements {
        if let Statement::Remainder(key, json) = statement {
            builder.parts.apply_remainder(key, json, *line);
        }
    }
    builder.finish()
}

/// The index of each `Open` whose block has a divider.
fn divided_blocks(statements: &[(u32, Statement<'_>, Span)]) -> HashSet<usize> {
    let (mut open, mut divided) = (Vec::new(), HashSet::new());
    for (index, (_, statement, _)) in statements.iter().enumerate() {
        match statement {
            Statement::Open(_) => open.push(index),
            Statement::Close => _ = open.pop(),
            Statement::Divider => divided.extend(open.last()),
            _ => {}
        }
    }
    divided
}

impl<'a> Builder<'a> {
    fn problem(&mut self, message: &str) {
        self.parts.diagnostics.push(Diagnostic::error(codes::SYNTAX, message).at_line(self.line));
    }

    fn structure(&mut self, statement: &Statement<'a>, is_divided: bool) -> Result<(), Diagnostic> {
        match statement {
            Statement::Header => self.mapping.map.top_level.start = self.mapping.span.end,
            Statement::Preamble(line) => self.parts.hints.title.extend(super::title(line)),
            Statement::Styling(line) => {
                let holder = self.holder();
                self.parts.hints.flows.extend(super::flow(line).map(|it| (holder, it)));
                self.mapping.styling(line);
            }
            Statement::State { id, text, stereotype, written } => {
                let is_body = self.described.contains(&NodeId::new(id));
                let node = self.state(id, text.as_deref(), *stereotype);
                self.mapping.state(
                    node,
                    id,
                    written.filter(|_| !is_body),
                    text.as_deref().filter(|_| is_body),
                );
            }
            Statement::Open(id) => return self.open(id, is_divided),
            Statement::Close if self.blocks.pop().is_none() => {
                self.problem("this `}` closes nothing")
            }
            Statement::Close => self.mapping.close_block(self.mapping.span.clone()),
            Statement::Divider if self.blocks.last().is_some_and(|it| it.regions > 0) => {
                self.next_region()
            }
            Statement::Divider => {
                self.problem("`--` divides a state into regions, so it belongs inside one")
            }
            Statement::Arrow { source, target, label, written } => {
                let ends = (self.end(source, true), self.end(target, false));
                let id = self.arrow(ends.0, ends.1, label).id;
                self.mapping.arrow(&self.parts.arrows[&id], [source, target], *written);
            }
            Statement::Note { state: Some(id), text, is_left: true }
                if self.has_body_as_note(id) =>
            {
                text.clone_into(&mut self.parts.nodes[&NodeId::new(id)].body);
                self.mapping.note(NodeId::new(id), Role::Body(text.clone()), Some(id));
            }
            Statement::Note { state, text, is_left } => self.note(*state, text, *is_left),
            Statement::Broken(cause) => self.problem(cause),
            Statement::CutText => {
                let message = "Mermaid ends this text at its `;`, and Harelkit reads all of it: \
                               write `#59;` for a semicolon that is part of the text";
                let warning = Diagnostic::warning(codes::APPROXIMATED, message);
                self.parts.diagnostics.push(warning.at_line(self.line));
            }
            Statement::Outside => {
                self.mapping.map.top_level.end = self.mapping.span.start;
                let message = "the diagram ends here, and the rest of the file is not read";
                self.parts
                    .diagnostics
                    .push(Diagnostic::warning(codes::SKIPPED, message).at_line(self.line));
            }
            _ => {}
        }
        Ok(())
    }

    /// Mermaid allows a composite state no description, so Harelkit writes its body as a note on
    /// its left, and all other notes on the right.
    fn has_body_as_note(&self, id: &str) -> bool {
        self.is_ours && self.composites.contains(&NodeId::new(id))
    }

    fn holder(&self) -> Option<NodeId> {
        self.blocks.last().map(|block| block.holder)
    }

    fn node(&mut self, id: &str, kind: NodeKind, name: &str) -> &mut Node {
        let (id, holder) = (NodeId::new(id), self.holder());
        let is_around = self.blocks.iter().any(|block| block.state == id);
        self.parts.lines.entry(id.into()).or_insert(self.line);
        let node = self.parts.nodes.entry(id).or_insert_with(|| Node::new(id, kind, name));
        if !is_around && holder.is_some() {
            node.parent = holder;
        }
        node
    }

    fn end(&mut self, id: &str, is_start: bool) -> NodeId {
        if id != "[*]" {
            return self.node(id, NodeKind::State, id).id;
        }
        let kind = if is_start { NodeKind::Initial } else { NodeKind::Final };
        self.node(&star_id(self.holder().map(NodeId::as_str), is_start), kind, "").id
    }

    fn state(&mut self, id: &'a str, text: Option<&str>, stereotype: Option<&str>) -> NodeId {
        self.last_state = Some(id);
        let id = self.end(id, true);
        let kinds = [NodeKind::Fork, NodeKind::Join, NodeKind::Choice];
        let kind = kinds
            .into_iter()
            .find(|kind| stereotype.is_some_and(|it| it.eq_ignore_ascii_case(kind.keyword())));
        if let (Some(other), None) = (stereotype, kind) {
            let message = format!("Mermaid has no `<<{other}>>`, so this is an ordinary state");
            self.parts
                .diagnostics
                .push(Diagnostic::warning(codes::SKIPPED, message).on(id).at_line(self.line));
        }
        let node = &mut self.parts.nodes[&id];
        if let Some(kind) = kind {
            node.kind = kind;
            if !self.described.contains(&id) {
                node.name.clear();
            }
        }
        match text {
            Some(name) if self.described.insert(id) => name.trim().clone_into(&mut node.name),
            Some(line) if node.body.is_empty() => line.clone_into(&mut node.body),
            Some(line) => node.body += &format!("\n{line}"),
            None => {}
        }
        id
    }

    fn open(&mut self, id: &str, is_divided: bool) -> Result<(), Diagnostic> {
        let id = Some(id).filter(|it| !it.is_empty()).or(self.last_state);
        let state = NodeId::new(id.ok_or(
            Diagnostic::error(codes::SYNTAX, "this `{` follows no state").at_line(self.line),
        )?);
        if self.blocks.len() == NESTING_LIMIT {
            return Err(
                Diagnostic::from(harelkit_model::EditError::TooDeep(state)).at_line(self.line)
            );
        }
        self.composites.insert(state);
        self.mapping.open_block();
        self.blocks.push(Block { state, holder: state, regions: 0, line: self.line });
        if is_divided {
            self.next_region();
        }
        Ok(())
    }

    fn next_region(&mut self) {
        let Some(mut block) = self.blocks.pop() else { return };
        block.regions += 1;
        let region =
            self.node(&region_id(block.state.as_str(), block.regions), NodeKind::Region, "");
        (region.parent, block.holder) = (Some(block.state), region.id);
        self.mapping.next_region(block.holder);
        self.blocks.push(block);
    }

    fn arrow(&mut self, source: NodeId, target: NodeId, label: &str) -> &mut Arrow {
        let id = ArrowId::new(&self.parts.counted_id(source, target));
        self.parts.lines.insert(id.into(), self.line);
        self.parts.arrows.entry(id).or_insert(Arrow::new(id, source, target, label))
    }

    fn note(&mut self, written: Option<&str>, text: &str, is_left: bool) {
        let known = |id: &str| Some(NodeId::new(id)).filter(|it| self.parts.nodes.contains_key(it));
        let state = written
            .map(|id| (id, known(id)))
            .map(|(id, known)| known.unwrap_or_else(|| self.end(id, true)));
        let id = self.parts.counted_id(NodeId::new(":note"), state.unwrap_or(NodeId::new("")));
        let note = self.node(&id, NodeKind::Note, text).id;
        self.mapping.note(note, Role::Declaration, written);
        if let Some(state) = state {
            self.parts.nodes[&note].parent = self.parts.nodes[&state].parent;
            let link = self.arrow(note, state, "");
            link.kind = ArrowKind::Link;
            let link = link.id;
            self.parts
                .hints
                .headings
                .insert(link, if is_left { Heading::Right } else { Heading::Left });
        }
    }

    /// Mermaid has no history, so people draw a state with its letter.
    fn guess_histories(&mut self) {
        for node in self
            .parts
            .nodes
            .values_mut()
            .filter(|node| node.kind == NodeKind::State && self.described.contains(&node.id))
        {
            match node.name.as_str() {
                "H" | "[H]" => node.kind = NodeKind::ShallowHistory,
                "H*" | "[H*]" => node.kind = NodeKind::DeepHistory,
                _ => {}
            }
        }
    }

    /// Gives states the fills of their classes and styles.
    fn colour(&mut self, statements: &[(u32, Statement<'_>, Span)]) {
        let fill = |style: &str| {
            let value = style.split([',', ';']).find_map(|it| it.trim().strip_prefix("fill:"))?;
            value
                .trim()
                .parse::<svgtypes::Color>()
                .ok()
                .map(|it| Color([it.red, it.green, it.blue, it.alpha]))
        };
        let (mut classes, mut uses) = (HashMap::new(), Vec::new());
        for (_, statement, _) in statements {
            match statement {
                Statement::Class { id, class } => uses.push((*id, *class)),
                Statement::Styling(line) => match line
                    .split_once(' ')
                    .and_then(|(word, it)| Some((word, it.trim().split_once(' ')?)))
                {
                    Some(("classDef", (names, style))) => {
                        classes.extend(names.split(',').filter_map(|it| Some((it, fill(style)?))))
                    }
                    Some(("class", _)) => uses.extend(
                        line[6..]
                            .rsplit_once(' ')
                            .into_iter()
                            .flat_map(|(ids, class)| ids.split(',').map(move |id| (id, class))),
                    ),
                    Some(("style", (ids, style))) => {
                        classes.extend(fill(style).map(|it| (*line, it)));
                        uses.extend(ids.split(',').map(|id| (id, *line)));
                    }
                    _ => {}
                },
                _ => {}
            }
        }
        for (id, class) in uses {
            if let (Some(node), Some(&fill)) = (
                self.parts.nodes.get_mut(&NodeId::new(id.trim())),
                classes.get(class.trim_end_matches(';')),
            ) {
                node.style.fill = Some(fill);
            }
        }
    }

    fn finish(mut self) -> Result<Reading, Diagnostic> {
        if let Some(first) = self
            .parts
            .diagnostics
            .iter()
            .find(|it| it.code == codes::SYNTAX)
            .filter(|_| self.parts.nodes.is_empty())
        {
            return Err(first.clone());
        }
        // A pseudostate that had to be written as a state shows its kind, which is no name.
        for node in self.parts.nodes.values_mut().filter(|node| !node.kind.is_container()) {
            if node.kind.is_history() || node.name == node.kind.keyword().replace('-', " ") {
                node.name.clear();
            }
        }
        self.mapping.map.comment_place = self.mapping.map.top_level.end;
        self.parts.map = self.mapping.map;
        self.parts.finish()
    }
}
