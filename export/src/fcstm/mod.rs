//! pyfcstm's `.fcstm`.

mod actions;
mod body;
mod names;
mod transitions;

use std::collections::HashMap;

use harelkit_import::fcstm::{Original, REMAINDER};
use harelkit_model::remainder::{NodeRemainder, encode};
use harelkit_model::{
    Arrow, ArrowKind, Diagnostic, Document, Element, Node, NodeId, NodeKind, Settings, Stepping,
    Tree, Type, codes,
};

use crate::saving::Syntax;
use crate::{Category, Output, Request, Target};
use actions::Scope;
use names::{Names, is_state, last_name};

pub(crate) const TARGET: Target = Target {
    name: "fcstm",
    title: "pyfcstm",
    category: Category::Diagram,
    extension: "fcstm",
    features: &[],
    write: |request| SYNTAX.export(request),
};

const SYNTAX: Syntax = Syntax {
    old_comment: Some(REMAINDER),
    follow_renames: names::rename_events,
    ..Syntax::new("fcstm", "fcstm", write)
};

struct Writer<'a> {
    document: &'a Document,
    tree: Tree<'a>,
    names: Names,
    scope: Scope<'a>,
    /// The source's actions, if its references still mean what they did.
    original: Original<'a>,
    /// By the parent of their source.
    arrows: HashMap<Option<NodeId>, Vec<&'a Arrow>>,
    /// By the path of their state.
    events: HashMap<String, Vec<String>>,
    text: String,
    depth: usize,
    /// Each key and its JSON.
    remainders: Vec<(String, Option<String>)>,
    counts: HashMap<(String, String), usize>,
    losses: Vec<Diagnostic>,
}

fn write(request: &Request<'_>) -> Result<Output, Diagnostic> {
    let document = request.document;
    let source = document.source().filter(|it| it.format == TARGET.name);
    let source_text = source.map(harelkit_import::source_text).unwrap_or_default();
    let (tree, frame) = (document.tree(), document.machine_named(request.machine)?);
    let top = frame.map(|id| &document[id]).or_else(|| only_state(document, &tree));
    let title = top.map(Node::title).unwrap_or_else(|| {
        Some(document.settings().name.as_str())
            .filter(|it| !it.is_empty())
            .unwrap_or(request.stem())
            .to_owned()
    });
    let mut writer = Writer {
        document,
        names: Names::new(&tree, top.map(|it| it.id), &title),
        tree,
        scope: Scope::new(&document.settings().variables),
        original: Original::of(&source_text),
        arrows: HashMap::new(),
        events: HashMap::new(),
        text: String::new(),
        depth: 0,
        remainders: Vec::new(),
        counts: HashMap::new(),
        losses: Vec::new(),
    };
    writer.prepare();
    writer.variables();
    writer.state(top);
    if frame.is_none() && top.is_some() {
        writer.keep_top_level();
    }
    let mut output = Output::single(request, "fcstm", writer.text_with_remainders());
    output.diagnostics = writer.losses;
    Ok(output)
}

/// The state that is all of the machine, but for the arrows that enter it and end with it.
fn only_state<'a>(document: &'a Document, tree: &Tree<'a>) -> Option<&'a Node> {
    let mut states = tree.children(None).iter().copied().filter(|node| is_state(node));
    let is_plain = |arrow: &&Arrow| arrow.label.trim().is_empty() && arrow.source != arrow.target;
    let mut outer = document
        .arrows()
        .filter(|it| document[it.source].parent.is_none() && it.kind != ArrowKind::Link);
    states.next().filter(|_| states.next().is_none() && outer.all(|it| is_plain(&it)))
}

impl<'a> Writer<'a> {
    fn line(&mut self, line: &str) {
        self.text += format!("{}{line}", "    ".repeat(self.depth)).trim_end();
        self.text.push('\n');
    }

    fn lose(&mut self, element: impl Into<Element>, what: &str) {
        self.losses.push(
            Diagnostic::warning(codes::LOST, format!("pyfcstm has no way to write {what}"))
                .on(element),
        );
    }

    fn prepare(&mut self) {
        let document = self.document;
        let mut warn = |message: &str| self.losses.push(Diagnostic::warning(codes::LOST, message));
        if document.settings().stepping == Stepping::Events {
            warn(
                "pyfcstm runs a machine in cycles, and this one runs each event to completion: it may behave differently there",
            );
        }
        if document.machines().len() > 1 {
            warn("a `.fcstm` file holds one machine, so the others are left out");
        }
        if harelkit_model::declaration::notes(document, None).next().is_some() {
            warn("pyfcstm has no notes of declarations, so what they declare is left out");
        }
        if self.original.has_other_comments {
            warn("comments outside `enter`, `during` and `exit` blocks are not written again");
        }
        if !self.original.named.iter().all(|&id| self.is_as_read(id)) {
            self.losses.push(Diagnostic::warning(codes::LOST, "a state with a named action has changed, so references are written out, and the names of blocks and the comments in them are lost"));
            self.original.actions.clear();
        }
        for arrow in document.arrows().filter(|it| it.kind != ArrowKind::Link) {
            self.arrows.entry(document[arrow.source].parent).or_default().push(arrow);
        }
        for name in &document.settings().events {
            let path = self.names.event(name);
            let (state, own) = path.rsplit_once('.').unwrap_or_default();
            self.events.entry(state.to_owned()).or_default().push(own.to_owned());
        }
    }

    /// Whether a state has the path and body that it has in the source.
    fn is_as_read(&self, id: NodeId) -> bool {
        let old = self.document.source().and_then(|source| source.as_read.node(id));
        old.zip(self.document.node(id)).is_some_and(|(old, new)| old.body == new.body)
            && self.names.path_of(Some(id)) == id.as_str()
    }

    fn variables(&mut self) {
        let variables = &self.document.settings().variables;
        for variable in variables {
            let initial = Some(variable.initial.trim()).filter(|it| !it.is_empty()).unwrap_or("0");
            let value = Scope::new(&[]).value(initial).map(|it| it.0).unwrap_or_else(|_| {
                // pyfcstm allows no variable here, so the value is worked out.
                let chart = harelkit_model::Chart::new(self.document, None);
                chart
                    .variables()
                    .find(|it| it.1.name == variable.name)
                    .map_or(0.0, |it| it.1.initial.as_float())
                    .to_string()
            });
            self.line(&format!(
                "def {} {} = {value};",
                if variable.kind == Type::Float { "float" } else { "int" },
                variable.name
            ));
        }
        if !variables.is_empty() {
            self.line("");
        }
    }

    /// `None` is a top state that the drawing does not have.
    fn state(&mut self, node: Option<&'a Node>) {
        let id = node.map(|it| it.id);
        let path = self.names.path_of(id).to_owned();
        let (display_name, lines) = self.body(node, &path);
        let keyword = if node.is_some_and(|it| it.kind == NodeKind::Choice) {
            "pseudo state"
        } else {
            "state"
        };
        let head = format!(
            "{keyword} {}{}",
            last_name(&path),
            display_name.map(|it| format!(" named {it}")).unwrap_or_default()
        );
        node.into_iter().for_each(|node| self.keep(node, &path));
        let children = self.tree.children(id).to_vec();
        if lines.is_empty() && !children.iter().any(|child| is_state(child)) {
            return self.line(&format!("{head};"));
        }
        self.line(&format!("{head} {{"));
        self.depth += 1;
        lines.iter().for_each(|line| self.line(line));
        for child in &children {
            if matches!(child.kind, NodeKind::Parallel | NodeKind::Region) {
                self.lose(child.id, "regions, which become plain states");
            }
            match child.kind {
                _ if is_state(child) => self.state(Some(child)),
                NodeKind::Initial | NodeKind::Final => self.keep(child, &self.end_id(child)),
                kind => self.lose(child.id, &format!("this {}", kind.keyword().replace('-', " "))),
            }
        }
        self.transitions(id, &children);
        self.depth -= 1;
        self.line("}");
    }

    /// Notes what is to be kept of a node that will have this id.
    fn keep(&mut self, node: &Node, id: &str) {
        let remainder = NodeRemainder { kind: None, starts: false, ..NodeRemainder::of(node) };
        self.remainders.push((format!("node {id}"), encode(&remainder)));
    }

    fn text_with_remainders(&mut self) -> String {
        let Settings { stepping, events, variables, notation, .. } = Settings::default();
        let settings = self.document.settings().clone().with(|it| {
            it.stepping = stepping;
            it.events = events;
            it.variables = variables;
            it.notation = notation;
        });
        self.remainders.insert(0, ("machine".to_owned(), encode(&settings)));
        let lines: String = self
            .remainders
            .iter()
            .filter_map(|(key, json)| Some(format!("{REMAINDER}{key} {}\n", json.as_ref()?)))
            .collect();
        if lines.is_empty() { self.text.clone() } else { format!("{}\n{lines}", self.text) }
    }
}
