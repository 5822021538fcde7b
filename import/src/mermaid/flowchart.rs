//! Mermaid's `graph` and `flowchart`, in which many people draw their state machines.

use std::collections::{HashMap, HashSet};

use harelkit_model::label::offset_in;
use harelkit_model::source_map::{Block, Mention, MentionKind, Role, Span, Statement};
use harelkit_model::{
    Arrow, ArrowId, ArrowKind, Diagnostic, NESTING_LIMIT, Node, NodeId, NodeKind, codes,
};

use super::flowchart_syntax::{self as syntax, Line, Link, Shape, Vertex};
use super::syntax::plain;
use crate::Reading;
use crate::document_builder::DocumentBuilder;
use crate::line_index::LineIndex;

/// Divides a node's text into its name and its body.
pub const BODY_MARK: &str = "<hr>";

const START_WORDS: [&str; 5] = ["", "*", "[*]", "start", "begin"];
const END_WORDS: [&str; 5] = ["", "*", "[*]", "end", "stop"];
const ANSWERS: [&str; 8] = ["yes", "no", "y", "n", "true", "false", "else", "otherwise"];

struct Builder<'a> {
    text: &'a str,
    parts: DocumentBuilder,
    /// For each open subgraph, its node and the index of its statement.
    open: Vec<(NodeId, usize)>,
    shapes: HashMap<NodeId, Shape>,
    /// Those of the statement that is being read.
    span: Span,
    line: u32,
}

pub(super) fn reading(text: &str) -> Result<Reading, Diagnostic> {
    let (parts, open, shapes) = Default::default();
    let (mut builder, index) =
        (Builder { text, parts, open, shapes, span: 0..0, line: 1 }, LineIndex::new(text));
    builder.parts.map.top_level = 0..text.len();
    builder.parts.map.comment_place = text.len();
    for (written, line) in syntax::parse(text) {
        builder.span = builder.place(written);
        builder.line = index.line_of(builder.span.start);
        let holder = builder.open.last().map(|it| it.0);
        builder.parts.hints.flows.extend(super::flow(written).map(|it| (holder, it)));
        builder.add(line).unwrap_or_else(|cause| builder.problem(cause));
    }
    if !builder.open.is_empty() {
        builder.problem("a `subgraph` has no `end`");
    }
    let front_matter = &text[..builder.parts.map.top_level.start];
    builder.parts.hints.title.extend(front_matter.lines().find_map(super::title));
    builder.guess_kinds();
    builder.parts.finish()
}

impl Builder<'_> {
    fn place(&self, part: &str) -> Span {
        offset_in(self.text, part)..offset_in(self.text, part) + part.len()
    }

    fn problem(&mut self, cause: &str) {
        self.parts.diagnostics.push(Diagnostic::error(codes::SYNTAX, cause).at_line(self.line));
    }

    fn add(&mut self, line: Line<'_>) -> Result<(), &'static str> {
        match line {
            Line::Header => self.parts.map.top_level.start = self.span.end,
            Line::Broken(cause) => return Err(cause),
            Line::Styling(ids) => ids.into_iter().for_each(|it| self.refer_to(it)),
            Line::Subgraph(_) if self.open.len() == NESTING_LIMIT => {
                return Err("subgraphs are nested deeper than the limit");
            }
            Line::Subgraph(vertex) => {
                let node = self.node(&vertex, true);
                let index = self.parts.map.statements.len() - 1;
                self.parts.map.statements[index].block =
                    Some(Block::written(self.span.end..self.span.end));
                self.open.push((node, index));
            }
            Line::End => {
                let statement = &mut self.parts.map.statements
                    [self.open.pop().ok_or("this `end` closes nothing")?.1];
                statement.span.end = self.span.end;
                statement.block.iter_mut().for_each(|it| it.inside.end = self.span.start);
            }
            Line::Chain(groups, links) => {
                let is_alone = links.is_empty() && groups[0].len() == 1;
                groups.iter().flatten().for_each(|it| _ = self.node(it, is_alone));
                for (ends, link) in groups.windows(2).zip(&links) {
                    let pairs = ends[0]
                        .iter()
                        .flat_map(|source| ends[1].iter().map(move |target| [source, target]));
                    pairs.for_each(|it| self.link(it, link));
                }
            }
        }
        Ok(())
    }

    fn mention(&self, id: &str, kind: MentionKind) -> Mention {
        Mention::new(NodeId::new(id), self.place(id), kind)
    }

    fn refer_to(&mut self, id: &str) {
        let mentions = vec![self.mention(id, MentionKind::Other)];
        self.parts.map.statements.push(Statement {
            mentions,
            ..Statement::new(NodeId::new(id), Role::Reference, self.span.clone())
        });
    }

    /// As in Mermaid, a node belongs to the first subgraph that mentions it.
    fn node(&mut self, vertex: &Vertex<'_>, is_statement: bool) -> NodeId {
        let id = NodeId::new(vertex.id);
        let around =
            self.open.last().map(|it| it.0).filter(|_| self.open.iter().all(|it| it.0 != id));
        self.parts.lines.entry(id.into()).or_insert(self.line);
        let holds_around =
            std::iter::successors(around, |it| self.parts.nodes[it].parent).any(|it| it == id);
        let node =
            self.parts.nodes.entry(id).or_insert_with(|| Node::new(id, NodeKind::State, vertex.id));
        node.parent = node.parent.or(around.filter(|_| !holds_around));
        if let Some((shape, text)) = vertex.shape {
            let (name, body) = unquoted(text).split_once(BODY_MARK).unwrap_or((unquoted(text), ""));
            (node.name, node.body) = (plain(name).trim().to_owned(), plain(body));
            self.shapes.insert(id, shape);
        }
        if is_statement || vertex.shape.is_some() {
            let span = if is_statement { self.span.clone() } else { self.place(vertex.after_id) };
            let mut statement = Statement::new(id, Role::Declaration, span);
            (statement.is_inline, statement.has_extras) =
                (!is_statement, vertex.after_id.contains(":::"));
            statement.text = vertex.shape.map(|it| self.place(it.1));
            statement
                .mentions
                .extend(is_statement.then(|| self.mention(vertex.id, MentionKind::Other)));
            self.parts.map.statements.push(statement);
        }
        id
    }

    fn link(&mut self, [source, target]: [&Vertex<'_>; 2], link: &Link<'_>) {
        if link.shaft.starts_with('~') {
            return;
        }
        let ends = [source.id, target.id].map(NodeId::new);
        let label = link.label.map(|it| plain(unquoted(it)).trim().to_owned()).unwrap_or_default();
        let both_ways = link.shaft.starts_with('<').then_some([ends[1], ends[0]]);
        for [from, to] in [ends].into_iter().chain(both_ways) {
            let id = ArrowId::new(&self.parts.counted_id(from, to));
            let kind = if link.has_head { ArrowKind::External } else { ArrowKind::Link };
            self.parts.arrows.insert(id, Arrow { kind, ..Arrow::new(id, from, to, &label) });
            self.parts.lines.insert(id.into(), self.line);
            let mut statement = Statement::new(id, Role::Declaration, self.span.clone());
            statement.mentions = vec![
                self.mention(source.id, MentionKind::Source),
                self.mention(target.id, MentionKind::Target),
            ];
            (statement.text, statement.tail) =
                (link.label.map(|it| self.place(it)), link.tail.map(|it| self.place(it)));
            self.parts.map.statements.push(statement);
        }
    }

    fn guess_kinds(&mut self) {
        let transitions = || self.parts.arrows.values().filter(|it| it.kind != ArrowKind::Link);
        let (left, entered): (HashSet<_>, HashSet<_>) =
            transitions().map(|it| (it.source, it.target)).unzip();
        // Some people draw ordinary states as diamonds.
        let is_answer = |label: &str| {
            label.contains(['[', '<', '>', '=']) || ANSWERS.contains(&label.to_lowercase().as_str())
        };
        let answered: HashSet<NodeId> =
            transitions().filter(|it| is_answer(&it.label)).map(|it| it.source).collect();
        for node in self.parts.nodes.values_mut() {
            let (shape, name) = (self.shapes.get(&node.id).copied(), node.name.to_lowercase());
            let is_mark =
                |words: [&str; 5]| shape == Some(Shape::Round) && words.contains(&name.as_str());
            let (kind, code) = match (entered.contains(&node.id), left.contains(&node.id)) {
                (false, true) if is_mark(START_WORDS) => {
                    (NodeKind::Initial, codes::GUESSED_INITIAL)
                }
                (true, false) if is_mark(END_WORDS) || shape == Some(Shape::DoubleCircle) => {
                    (NodeKind::Final, codes::GUESSED_FINAL)
                }
                (true, true)
                    if shape == Some(Shape::Diamond)
                        && (name.contains(['?', '<', '>', '='])
                            || name.is_empty()
                            || answered.contains(&node.id)) =>
                {
                    (NodeKind::Choice, codes::GUESSED_KIND)
                }
                _ => continue,
            };
            node.kind = kind;
            let message =
                format!("`{}` is read as {}, by its shape and its arrows", node.id, kind.keyword());
            self.parts.diagnostics.push(Diagnostic::note(code, message).on(node.id));
        }
    }
}

fn unquoted(text: &str) -> &str {
    let text = text.trim();
    text.strip_prefix('"').and_then(|it| it.strip_suffix('"')).unwrap_or(text)
}
