//! Makes a drawing of a `.fcstm` file.
//!
//! A state's id is its path. An event is named by its path below the top state. A pseudo state is
//! a choice with a body, and a reference is replaced by what it refers to. Display names are lines
//! of description.

use std::collections::HashMap;

use harelkit_model::label::{offset_in, quote};
use harelkit_model::source_map::{Block, Mention, MentionKind, Role, Span, Statement};
use harelkit_model::{
    Arrow, ArrowId, Dash, Diagnostic, Element, Node, NodeId, NodeKind, Shape, Stepping, Variable,
    codes,
};

use super::syntax::{self, Action, Content, File, Path, State, Transition};
use super::{REMAINDER, actions};
use crate::Reading;
use crate::document_builder::DocumentBuilder;
use crate::line_index::LineIndex;
use crate::size_precheck::{SizeCounter, Verdict};

/// The id of the initial node in a state, or for an empty path at the top level.
pub fn start_id(path: &str) -> NodeId {
    NodeId::new(&format!("{path}:start"))
}

/// The id of the final node in it.
pub fn end_id(path: &str) -> NodeId {
    NodeId::new(&format!("{path}:end"))
}

struct Builder<'a> {
    text: &'a str,
    index: LineIndex,
    file: &'a File<'a>,
    variables: Vec<&'a str>,
    /// Each action with a name, by its path, and the path of its state.
    named: HashMap<String, (&'a Action<'a>, &'a str)>,
    parts: DocumentBuilder,
}

pub(super) fn reading(text: &str) -> Result<Reading, Diagnostic> {
    let mut file = syntax::parse(text).map_err(|it| it.diagnostic.at_offset(text, it.offset))?;
    let problems = std::mem::take(&mut file.problems);
    count(&file.root, 0, &mut SizeCounter::default())?;
    let states = file.states();
    let named = states.iter().flat_map(|(path, state)| {
        state
            .actions
            .iter()
            .filter_map(move |it| Some((format!("{path}.{}", it.name?), (it, path.as_str()))))
    });
    let variables = file.variables.iter().map(|it| it.0).collect();
    let mut builder = Builder {
        text,
        index: LineIndex::new(text),
        file: &file,
        variables,
        named: named.collect(),
        parts: DocumentBuilder::default(),
    };
    builder.parts.diagnostics.extend(
        problems.into_iter().map(|it| it.diagnostic.at_line(builder.index.line_of(it.offset))),
    );
    states.iter().for_each(|(path, state)| builder.state(path, state));
    states.iter().for_each(|(path, state)| builder.transitions(path, state));
    builder.top_level();
    let events = states.iter().flat_map(|(path, state)| {
        state.events.iter().map(move |event| format!("{path}.{}", event.0))
    });
    let events = events.map(|path| builder.below_top(&path).to_owned()).collect();
    let definitions = builder.place(file.definitions);
    let mut parts = builder.parts;
    (parts.map.top_level, parts.map.comment_place) = (definitions.end..text.len(), text.len());
    parts.map.variables = Some(definitions);
    for (line, (key, json)) in (1..).zip(text.lines()).filter_map(|(line, text)| {
        Some((line, DocumentBuilder::split_remainder(text.strip_prefix(REMAINDER)?)?))
    }) {
        parts.apply_remainder(key, json, line);
    }
    let variable = |(name, kind, value): &(&str, _, _)| Variable {
        name: (*name).to_owned(),
        kind: *kind,
        initial: format!("{value}"),
    };
    parts.settings.variables = file.variables.iter().map(variable).collect();
    (parts.settings.stepping, parts.settings.events) = (Stepping::Cycles, events);
    parts.finish()
}

/// Ids are whole paths, and a transition from `*` is an arrow from each child.
fn count(state: &State<'_>, outer_length: usize, counter: &mut SizeCounter<'_>) -> Verdict {
    let length = outer_length + state.name.len() + 1;
    counter.copies(1 + state.events.len() + state.actions.len(), length)?;
    for transition in &state.transitions {
        let arrows = if transition.source == "*" { state.children.len() } else { 1 };
        counter.arrows(arrows)?;
        counter.copies(arrows, 2 * length + transition.text.len())?;
    }
    state.children.iter().try_for_each(|child| count(child, length, counter))
}

impl<'a> Builder<'a> {
    fn line_of(&self, part: &str) -> u32 {
        self.index.line_of(offset_in(self.text, part))
    }

    fn place(&self, part: &str) -> Span {
        offset_in(self.text, part)..offset_in(self.text, part) + part.len()
    }

    fn map_state(&mut self, id: NodeId, state: &State<'a>) {
        let (span, head) = (self.place(state.text), self.place(state.head));
        let block = match state.head.ends_with(';') {
            true => Block::missing(head.end - 1..head.end, " {", "}"),
            false => Block::written(head.end..span.end - usize::from(state.text.ends_with('}'))),
        };
        let mentions = vec![Mention::new(id, self.place(state.name), MentionKind::Other)];
        let statement = Statement::new(id, Role::Declaration, span);
        self.parts.map.statements.push(Statement { block: Some(block), mentions, ..statement });
        if let Some(name) = state.display_name {
            let span = self.place(state.name).end..self.place(name).end;
            let statement = Statement::new(id, Role::Body(format!("named {name}")), span);
            self.parts.map.statements.push(Statement { is_inline: true, ..statement });
        }
    }

    /// Returns the line.
    fn map_body_line(&mut self, id: NodeId, line: String, written: &str) -> String {
        self.parts.map.statements.push(Statement::new(
            id,
            Role::Body(line.clone()),
            self.place(written),
        ));
        line
    }

    fn map_transition(&mut self, id: ArrowId, transition: &Transition<'a>) {
        let arrow = &self.parts.arrows[&id];
        let ends = [
            (arrow.source, transition.source, MentionKind::Source),
            (arrow.target, transition.target, MentionKind::Target),
        ];
        let mention = |(node, written, kind): (_, &str, _)| Mention {
            is_symbol: written.contains('*'),
            ..Mention::new(node, self.place(written), kind)
        };
        let statement = Statement::new(id, Role::Declaration, self.place(transition.text));
        let mentions = ends.map(mention).into();
        self.parts.map.statements.push(Statement { mentions, ..statement });
    }

    fn report(&mut self, diagnostic: Diagnostic, at: &str) {
        self.parts.diagnostics.push(diagnostic.at_line(self.line_of(at)));
    }

    fn add(&mut self, node: Node, at: &str) {
        self.parts
            .lines
            .entry(node.id.into())
            .or_insert(self.index.line_of(offset_in(self.text, at)));
        self.parts.nodes.entry(node.id).or_insert(node);
    }

    fn state(&mut self, path: &str, state: &State<'a>) {
        let kind = if state.is_pseudo { NodeKind::Choice } else { NodeKind::State };
        let mut node = Node {
            parent: path.rsplit_once('.').map(|it| NodeId::new(it.0)),
            ..Node::new(NodeId::new(path), kind, state.name)
        };
        if state.is_pseudo {
            (node.style.shape, node.style.border.dash) =
                (Some(Shape::RoundRectangle), Some(Dash::Dashed));
        }
        let mut lines: Vec<String> =
            state.display_name.map(|name| format!("named {name}")).into_iter().collect();
        self.map_state(node.id, state);
        for &(name, shown, written) in &state.events {
            let line = shown.map(|shown| format!("event {name} named {shown}"));
            lines.extend(line.map(|it| self.map_body_line(node.id, it, written)));
        }
        for action in &state.actions {
            let content = self.content(action, path).filter(|it| !it.is_empty());
            let line = content.map(|it| format!("{} / {it}", action.phase));
            lines.extend(line.map(|it| self.map_body_line(node.id, it, action.text)));
        }
        node.body = lines.join("\n");
        if self.parts.nodes.contains_key(&node.id) {
            self.report(
                Diagnostic::error(codes::STRUCTURE, format!("there is already a state `{path}`")),
                state.name,
            );
        }
        self.add(node, state.name);
    }

    /// What an action does, at the end of its references.
    fn content(&mut self, written: &Action<'a>, path: &str) -> Option<String> {
        let (mut action, mut path) = (written, path);
        for _ in 0..=self.named.len() {
            let target = match (&action.content, action.name) {
                (Content::Operations(operations), _) => {
                    return Some(actions::write(operations, &self.variables));
                }
                (Content::Abstract, Some(name)) => return Some(quote(name)),
                (Content::Abstract, None) => {
                    self.report(
                        Diagnostic::warning(
                            codes::SKIPPED,
                            "this abstract action has no name, so there is no hook for it",
                        ),
                        written.text,
                    );
                    return None;
                }
                (Content::Reference(target), _) => self.resolve(target, path, path),
            };
            let Some(&found) = self.named.get(&target) else {
                self.report(
                    Diagnostic::error(
                        codes::UNDECLARED_NAME,
                        format!("there is no action `{target}`"),
                    ),
                    written.text,
                );
                return None;
            };
            (action, path) = found;
        }
        self.report(
            Diagnostic::error(codes::STRUCTURE, "this reference leads round in a circle"),
            written.text,
        );
        None
    }

    fn resolve(&self, name: &Path<'_>, within: &str, source: &str) -> String {
        match name {
            Path::AtSource(name) => format!("{source}.{name}"),
            Path::Relative(names) => format!("{within}.{}", names.join(".")),
            Path::Absolute(names) => format!("{}.{}", self.file.root.name, names.join(".")),
        }
    }

    /// Whole where a child has the top state's name, which would make it ambiguous.
    fn below_top<'p>(&self, path: &'p str) -> &'p str {
        let root = &self.file.root;
        if root.children.iter().any(|child| child.name == root.name) {
            path
        } else {
            &path[root.name.len() + 1..]
        }
    }

    fn transitions(&mut self, path: &str, state: &State<'a>) {
        for transition in &state.transitions {
            let label = self.label(path, transition);
            let all =
                state.children.iter().map(|child| child.name).filter(|_| transition.source == "*");
            for source in all.chain((transition.source != "*").then_some(transition.source)) {
                if let (Some(from), Some(to)) = (
                    self.end(path, source, NodeKind::Initial),
                    self.end(path, transition.target, NodeKind::Final),
                ) {
                    let id = self.arrow(from, to, &label, transition.source);
                    self.map_transition(id, transition);
                }
            }
        }
    }

    fn label(&self, path: &str, transition: &Transition<'a>) -> String {
        let source = if transition.source.contains('*') {
            path.to_owned()
        } else {
            format!("{path}.{}", transition.source)
        };
        let parts = [
            transition.is_forced.then(|| "!".to_owned()),
            transition
                .event
                .as_ref()
                .map(|event| quote(self.below_top(&self.resolve(event, path, &source)))),
            transition.guard.as_ref().map(|guard| format!("[{guard}]")),
            (!transition.effect.is_empty())
                .then(|| format!("/ {}", actions::write(&transition.effect, &self.variables))),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    /// `star` is what `[*]` stands for.
    fn end(&mut self, path: &str, name: &'a str, star: NodeKind) -> Option<NodeId> {
        if name == "[*]" {
            return Some(self.star(path, star, name));
        }
        let id = NodeId::new(&format!("{path}.{name}"));
        if !self.parts.nodes.contains_key(&id) {
            self.report(
                Diagnostic::error(
                    codes::UNDECLARED_NAME,
                    format!("there is no state `{name}` in `{path}`"),
                ),
                name,
            );
            return None;
        }
        Some(id)
    }

    fn star(&mut self, path: &str, kind: NodeKind, at: &str) -> NodeId {
        let id = if kind == NodeKind::Initial { start_id(path) } else { end_id(path) };
        self.add(
            Node {
                parent: (!path.is_empty()).then(|| NodeId::new(path)),
                ..Node::new(id, kind, "")
            },
            at,
        );
        id
    }

    fn arrow(&mut self, source: NodeId, target: NodeId, label: &str, at: &str) -> ArrowId {
        let id = ArrowId::new(&self.parts.counted_id(source, target));
        self.parts.lines.insert(Element::Arrow(id), self.line_of(at));
        self.parts.arrows.insert(id, Arrow::new(id, source, target, label));
        id
    }

    /// The machine starts in the top state, and ends when that is left.
    fn top_level(&mut self) {
        let (name, is_leaf) = (self.file.root.name, self.file.root.children.is_empty());
        let start = self.star("", NodeKind::Initial, name);
        self.arrow(start, NodeId::new(name), "", name);
        if is_leaf || self.parts.nodes.contains_key(&end_id(name)) {
            let end = self.star("", NodeKind::Final, name);
            self.arrow(NodeId::new(name), end, "", name);
        }
    }
}
