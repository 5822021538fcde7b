//! Graphviz's DOT, holding the whole machine.
//!
//! Nodes are declared inside their parents in the order of siblings, and edges follow at the top
//! level in the order of arrows. A state with children is a cluster. Edges attach to a cluster
//! through an anchor, which is a point node of the same name.

mod edge;
mod look;
mod names;
mod node;
mod source;
mod syntax;

use std::collections::{HashMap, HashSet};

use harelkit_import::dot::Attributes;
use harelkit_model::{Diagnostic, Document, Element, Node, NodeId, Tree, codes, remainder};

use crate::saving::Syntax;
use crate::{Category, Output, Request, Target};
use source::DotSource;
use syntax::{INDENT, assignment, identifier, statement};

pub(crate) const TARGET: Target = Target {
    name: "dot",
    title: "Graphviz DOT",
    category: Category::Diagram,
    extension: "dot",
    features: &[],
    write: |request| SYNTAX.export(request),
};

const SYNTAX: Syntax = Syntax {
    own_mark: Some("harelkit=<"),
    holds_looks: true,
    has_body_in_name: true,
    has_free_arrows: true,
    has_optional_punctuation: true,
    finish: with_compound,
    ..Syntax::new("dot", "dot", write)
};

/// Graphviz ends an edge at a cluster only in a graph that asks for it.
fn with_compound(mut text: String, _: &Document) -> String {
    let is_needed = ["lhead=cluster_", "ltail=cluster_"].iter().any(|it| text.contains(it))
        && !text.contains("compound");
    if let Some(end) = text.rfind('}').filter(|_| is_needed) {
        text.insert_str(end, &format!("{INDENT}compound=true;\n"));
    }
    text
}

/// With more, Graphviz takes minutes unless it is told to try less hard.
const MAX_EDGES_AT_EASE: usize = 300;
const FONT: &str = "Helvetica";

fn write(request: &Request<'_>) -> Result<Output, Diagnostic> {
    let tree = request.document.tree();
    let mut writer = Writer::new(request.document, &tree);
    writer.graph();
    Ok(Output { diagnostics: writer.losses, ..Output::single(request, "dot", writer.text) })
}

struct Writer<'a> {
    document: &'a Document,
    tree: &'a Tree<'a>,
    source: Option<DotSource<'a>>,
    names: HashMap<NodeId, String>,
    node_defaults: Attributes,
    edge_defaults: Attributes,
    /// The ends of arrows, and whether one of them has to end inside the node.
    anchors: HashMap<NodeId, bool>,
    /// The source's `rank` statements, by the node that they stand in.
    ranks: HashMap<Option<NodeId>, Vec<String>>,
    /// Nodes whose record or table is kept, and with it the ports in it.
    with_ports: HashSet<NodeId>,
    text: String,
    losses: Vec<Diagnostic>,
}

impl<'a> Writer<'a> {
    fn new(document: &'a Document, tree: &'a Tree<'a>) -> Self {
        let source = DotSource::of(document);
        let mut anchors = HashMap::new();
        for arrow in document.arrows() {
            for (end, other) in [(arrow.source, arrow.target), (arrow.target, arrow.source)] {
                *anchors.entry(end).or_insert(false) |= !edge::can_clip(document, end, other);
            }
        }
        let original = source.as_ref().map(|it| &it.original);
        let node_look =
            [("shape", "box"), ("style", "rounded"), ("fontname", FONT), ("fontsize", "12")];
        Self {
            document,
            tree,
            names: names::choose(document, source.as_ref().map(|it| it.as_read)),
            node_defaults: defaults(original.map(|it| &it.node_defaults), &node_look),
            edge_defaults: defaults(
                original.map(|it| &it.edge_defaults),
                &[("fontname", FONT), ("fontsize", "10")],
            ),
            losses: original.map(|it| it.losses.clone()).unwrap_or_default(),
            source,
            anchors,
            ranks: HashMap::new(),
            with_ports: HashSet::new(),
            text: String::new(),
        }
    }

    fn graph(&mut self) {
        for comment in self.source.iter().flat_map(|it| &it.original.preamble) {
            self.text += &format!("{comment}\n");
        }
        self.text += &match self.document.settings().name.as_str() {
            "" => "digraph {\n".to_owned(),
            name => format!("digraph {} {{\n", identifier(&syntax::label(name, ""))),
        };
        self.assignments(&self.graph_attributes(), INDENT);
        for (subject, defaults) in [("node", &self.node_defaults), ("edge", &self.edge_defaults)] {
            if !defaults.0.is_empty() {
                self.text += &statement(subject, defaults, &Attributes::default(), INDENT);
            }
        }
        self.text.push('\n');
        self.gather_ranks();
        self.children(None, INDENT);
        if self.document.arrows().len() > 0 {
            self.text.push('\n');
        }
        for arrow in self.document.arrows() {
            self.comments(Some(arrow.id.into()), INDENT);
            let edge = self.edge(arrow);
            self.text += &edge;
        }
        self.comments(None, INDENT);
        self.text += "}\n";
    }

    fn graph_attributes(&self) -> Attributes {
        let mut attributes = Attributes::default();
        let whole = self.document.nodes().map(|it| it.bounds).reduce(|one, other| one.union(other));
        if let Some(source) = &self.source {
            attributes.clone_from(&source.original.graph);
            source::remove_derived(&mut attributes);
        } else {
            // From left to right, Graphviz fails to route some edges among clusters.
            let is_flat = self.document.nodes().all(|it| it.parent.is_none());
            let is_wide = whole.is_none_or(|it| it.width() >= it.height());
            attributes.set("rankdir", if is_flat && is_wide { "LR" } else { "TB" });
            if !is_flat {
                attributes.set("newrank", "true");
            }
            if self.document.arrows().len() > MAX_EDGES_AT_EASE {
                for (name, value) in [("nslimit", "1"), ("mclimit", "0.1"), ("splines", "line")] {
                    attributes.set(name, value);
                }
            }
            attributes.set("fontname", FONT);
            attributes.set("fontsize", "12");
        }
        if self.anchors.keys().any(|&it| self.is_cluster(it)) {
            attributes.set("compound", "true");
        }
        if self.document.nodes().any(Node::is_placed) {
            attributes.set("inputscale", "72");
        }
        let settings = self.document.settings().clone().with(|it| it.name = String::new());
        syntax::set_remainder(
            &mut attributes,
            remainder::encode(&settings).or(Some("{}".to_owned())),
        );
        attributes
    }

    fn children(&mut self, parent: Option<NodeId>, indent: &str) {
        for &node in self.tree.children(parent) {
            self.comments(Some(node.id.into()), indent);
            if self.is_cluster(node.id) {
                self.cluster(node, indent);
            } else {
                let attributes = self.node_attributes(node, false);
                self.text += &statement(
                    &identifier(&self.names[&node.id]),
                    &attributes,
                    &self.node_defaults,
                    indent,
                );
            }
        }
        for rank in self.ranks.remove(&parent).unwrap_or_default() {
            self.text += &format!("{indent}{rank}\n");
        }
    }

    fn cluster(&mut self, node: &Node, indent: &str) {
        let (name, inner) = (self.names[&node.id].clone(), format!("{indent}{INDENT}"));
        self.text += &format!("{indent}subgraph {} {{\n", identifier(&format!("cluster_{name}")));
        let mut attributes = self.node_attributes(node, true);
        attributes.0.sort_by_cached_key(|name, _| name != "label");
        self.assignments(&attributes, &inner);
        if let Some(&is_seen) = self.anchors.get(&node.id) {
            let look = if is_seen {
                "class=anchor, shape=square, style=solid, label=\"\", width=0.1, height=0.1"
            } else {
                "shape=point, style=invis, width=0"
            };
            self.text += &format!("{inner}{} [{look}];\n", identifier(&name));
        }
        self.children(Some(node.id), &inner);
        self.text += &format!("{indent}}}\n");
    }

    /// Graphviz can align only plain nodes of one cluster.
    fn gather_ranks(&mut self) {
        for (rank, members) in self.source.iter().flat_map(|it| &it.original.ranks) {
            let members: Vec<&Node> =
                members.iter().filter_map(|&id| self.document.node(id)).collect();
            let Some(first) = members.first() else { continue };
            if members.iter().all(|it| it.parent == first.parent && !self.is_cluster(it.id)) {
                let names: String = members
                    .iter()
                    .map(|it| format!(" {};", identifier(&self.names[&it.id])))
                    .collect();
                self.ranks
                    .entry(first.parent)
                    .or_default()
                    .push(format!("{{ rank={};{names} }}", identifier(rank)));
            } else {
                let message =
                    format!("`rank={rank}` is not kept, since it reaches across clusters");
                self.losses.push(Diagnostic::warning(codes::NOT_KEPT, message).on(first.id));
            }
        }
    }

    fn assignments(&mut self, attributes: &Attributes, indent: &str) {
        for (name, value) in &attributes.0 {
            self.text += &format!("{indent}{};\n", assignment(name, value));
        }
    }

    fn comments(&mut self, before: Option<Element>, indent: &str) {
        for comment in self.source.iter().filter_map(|it| it.comments.get(&before)).flatten() {
            self.text += &format!("{indent}{comment}\n");
        }
    }

    fn is_cluster(&self, id: NodeId) -> bool {
        !self.tree.children(Some(id)).is_empty()
    }

    fn lose(&mut self, element: impl Into<Element>, what: &str) {
        let element = element.into();
        let title = self.document.describe(element).unwrap_or_default();
        self.losses.push(
            Diagnostic::warning(codes::NOT_KEPT, format!("`{title}` loses {what}")).on(element),
        );
    }
}

/// Those of the source, else ours. Text is never a default.
fn defaults(kept: Option<&Attributes>, ours: &[(&str, &str)]) -> Attributes {
    let mut defaults = kept.cloned().unwrap_or_default();
    if kept.is_none() {
        ours.iter().for_each(|(name, value)| defaults.set(name, *value));
    }
    source::remove_derived(&mut defaults);
    syntax::remove(&mut defaults, &["label", "xlabel", "headlabel", "taillabel"]);
    defaults
}
