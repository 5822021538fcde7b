//! Which elements of a GraphML file are its nodes, its edges and their data.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};

use harelkit_model::{ArrowId, Diagnostic, EditError, NESTING_LIMIT, NodeId, codes};

use crate::line_index::LineIndex;
use crate::xml::Element;

pub struct NodeElement<'a> {
    pub id: NodeId,
    /// An index into [`GraphElements::nodes`], lower than this node's own.
    pub parent: Option<usize>,
    pub element: Element<'a>,
}

pub struct EdgeElement<'a> {
    pub id: ArrowId,
    /// An index into [`GraphElements::nodes`], as is `target`.
    pub source: usize,
    pub target: usize,
    pub element: Element<'a>,
}

/// The nodes and edges at every depth, in file order, with ids that are unique.
pub struct GraphElements<'a> {
    pub root: Element<'a>,
    pub nodes: Vec<NodeElement<'a>>,
    pub edges: Vec<EdgeElement<'a>>,
    /// The `attr.name` of each key, by its id.
    key_names: HashMap<&'a str, &'a str>,
}

impl<'a> GraphElements<'a> {
    /// An error means that the file is no GraphML. The diagnostics tell what was left out.
    pub(super) fn find(
        root: Element<'a>,
        lines: &LineIndex,
    ) -> Result<(Self, Vec<Diagnostic>), Diagnostic> {
        let mut search = Search::new(root, lines);
        if root.name() != "graphml" {
            let message = format!("this XML is not GraphML: it holds `<{}>`", root.name());
            return Err(search.at(root, Diagnostic::error(codes::UNKNOWN_FORMAT, message)));
        }
        if root.child("graph").is_none() {
            let error = Diagnostic::error(codes::STRUCTURE, "this GraphML holds no `<graph>`");
            return Err(search.at(root, error));
        }
        for (number, graph) in root.children_named("graph").enumerate() {
            if number > 0 {
                let message = "the file has a further graph, which is drawn as part of the first";
                search.report(graph, Diagnostic::warning(codes::APPROXIMATED, message));
            }
            search.graph(graph, None, 0)?;
        }
        let edges = search.resolve_edges();
        let keys = root.children_named("key");
        let key_names =
            keys.filter_map(|it| it.attribute("id").zip(it.attribute("attr.name"))).collect();
        Ok((Self { root, nodes: search.nodes, edges, key_names }, search.diagnostics))
    }

    /// Each `<data>` of an element, with the name of its key, or else the key's id.
    pub fn properties(&self, owner: Element<'a>) -> impl Iterator<Item = (&'a str, Element<'a>)> {
        owner.children_named("data").filter_map(|data| {
            let key = data.attribute("key")?;
            Some((self.key_names.get(key).copied().unwrap_or(key), data))
        })
    }

    /// The `<data>` whose key has this name, in any letter case.
    pub fn property(&self, owner: Element<'a>, name: &str) -> Option<Element<'a>> {
        self.properties(owner).find(|it| it.0.eq_ignore_ascii_case(name)).map(|it| it.1)
    }
}

struct Search<'a, 'b> {
    lines: &'b LineIndex,
    nodes: Vec<NodeElement<'a>>,
    edges: Vec<Element<'a>>,
    /// The first node with each id.
    indices: HashMap<&'a str, usize>,
    /// Every id in the file, which no made-up id may equal.
    written_ids: HashSet<&'a str>,
    last_made_up: usize,
    diagnostics: Vec<Diagnostic>,
}

impl<'a, 'b> Search<'a, 'b> {
    fn new(root: Element<'a>, lines: &'b LineIndex) -> Self {
        let items = root.descendants().filter(|it| matches!(it.name(), "node" | "edge"));
        Self {
            lines,
            nodes: Vec::new(),
            edges: Vec::new(),
            indices: HashMap::new(),
            written_ids: items.filter_map(|it| it.attribute("id")).collect(),
            last_made_up: 0,
            diagnostics: Vec::new(),
        }
    }

    fn graph(
        &mut self,
        graph: Element<'a>,
        parent: Option<usize>,
        depth: usize,
    ) -> Result<(), Diagnostic> {
        for element in graph.children() {
            match element.name() {
                "node" => {
                    let (index, id) = (self.nodes.len(), self.node_id(element));
                    if depth >= NESTING_LIMIT {
                        return Err(self.at(element, EditError::TooDeep(id).into()));
                    }
                    self.nodes.push(NodeElement { id, parent, element });
                    for inner in element.children_named("graph") {
                        self.graph(inner, Some(index), depth + 1)?;
                    }
                }
                "edge" => self.edges.push(element),
                "hyperedge" | "locator" => {
                    let message = format!("a `<{}>` is not read", element.name());
                    self.report(element, Diagnostic::warning(codes::LEFT_OUT, message));
                }
                name if ["node", "edge"].iter().any(|it| it.eq_ignore_ascii_case(name)) => {
                    let message = format!("a `<{name}>` is not read: write its name in lower case");
                    self.report(element, Diagnostic::error(codes::LEFT_OUT, message));
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn node_id(&mut self, element: Element<'a>) -> NodeId {
        let cause = match element.attribute("id").map(|id| self.indices.entry(id)) {
            Some(Entry::Vacant(entry)) => {
                return NodeId::new(entry.insert_entry(self.nodes.len()).key());
            }
            Some(Entry::Occupied(entry)) => {
                format!("an earlier node has the id `{}` too, and gets its edges", entry.key())
            }
            None => "this node has no id".to_owned(),
        };
        let id = NodeId::new(&self.make_up_id('n'));
        let message = format!("{cause}: this one is now `{id}`");
        self.report(element, Diagnostic::warning(codes::STRUCTURE, message).on(id));
        id
    }

    /// Nothing refers to an edge, so one without an id of its own gets one in silence.
    fn resolve_edges(&mut self) -> Vec<EdgeElement<'a>> {
        let mut taken = HashSet::new();
        let mut edges = Vec::with_capacity(self.edges.len());
        for element in std::mem::take(&mut self.edges) {
            match self.end(element, "source").and_then(|it| Ok((it, self.end(element, "target")?)))
            {
                Ok((source, target)) => {
                    let id = match element.attribute("id").filter(|&id| taken.insert(id)) {
                        Some(id) => ArrowId::new(id),
                        None => ArrowId::new(&self.make_up_id('e')),
                    };
                    edges.push(EdgeElement { id, source, target, element });
                }
                Err(cause) => {
                    let message = format!("this edge is left out, since {cause}");
                    self.report(element, Diagnostic::error(codes::STRUCTURE, message));
                }
            }
        }
        edges
    }

    fn end(&self, edge: Element<'a>, end: &str) -> Result<usize, String> {
        let id = edge.attribute(end).ok_or_else(|| format!("it has no `{end}`"))?;
        self.indices.get(id).copied().ok_or_else(|| format!("its {end} `{id}` is no node"))
    }

    fn make_up_id(&mut self, prefix: char) -> String {
        loop {
            self.last_made_up += 1;
            let id = format!("{prefix}{}", self.last_made_up);
            if !self.written_ids.contains(id.as_str()) {
                return id;
            }
        }
    }

    fn at(&self, element: Element<'_>, diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.at_line(self.lines.line_of(element.span().start))
    }

    fn report(&mut self, element: Element<'_>, diagnostic: Diagnostic) {
        self.diagnostics.push(self.at(element, diagnostic));
    }
}
