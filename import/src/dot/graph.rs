//! A graph as Graphviz sees it, with no notion of states.

use harelkit_model::source_map::Span;
use indexmap::{IndexMap, IndexSet};

/// The value of an attribute. Backslashes stay as written, since only labels give them meaning.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Value {
    pub text: String,
    /// It stood between `<` and `>`.
    pub is_html: bool,
}

impl Value {
    pub fn plain(text: impl Into<String>) -> Self {
        Self { text: text.into(), is_html: false }
    }
}

/// Attributes by name, in written order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Attributes(pub IndexMap<String, Value>);

impl Attributes {
    /// Empty for an attribute that is not set, as in Graphviz.
    pub fn text(&self, name: &str) -> &str {
        self.0.get(name).map_or("", |value| value.text.trim())
    }

    pub fn set(&mut self, name: &str, text: impl Into<String>) {
        self.0.insert(name.to_owned(), Value::plain(text));
    }

    /// Whether a list such as `style` or `class` holds a word.
    pub fn lists(&self, name: &str, word: &str) -> bool {
        self.text(name).split([',', ' ']).any(|it| it == word)
    }

    pub(super) fn number(&self, name: &str) -> Option<f64> {
        number(self.text(name))
    }

    pub(super) fn extend(&mut self, other: &Self) {
        self.0.extend(other.0.iter().map(|(name, value)| (name.clone(), value.clone())));
    }

    /// The length of their text.
    pub(super) fn weight(&self) -> usize {
        self.0.iter().map(|(name, value)| name.len() + value.text.len()).sum()
    }

    /// The usual look of a region.
    pub(super) fn is_dashed_or_dotted(&self) -> bool {
        self.lists("style", "dashed") || self.lists("style", "dotted")
    }

    pub(super) fn is_invisible(&self) -> bool {
        self.lists("style", "invis") || self.lists("style", "invisible")
    }
}

/// A number small enough for geometry to be built on it.
pub(super) fn number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|value: &f64| value.abs() <= 1e7)
}

/// Where the parts of a statement about nodes or edges are.
#[derive(Clone, Debug, Default)]
pub(super) struct Written {
    /// With any `;` after it.
    pub(super) span: Span,
    /// Where the token before it ends.
    pub(super) after: usize,
    /// The value of its own `label`.
    pub(super) label: Option<Span>,
    /// Its lists of attributes, with the white space before them.
    pub(super) lists: Span,
    /// Each vertex that it names.
    pub(super) names: Vec<(usize, Span)>,
    /// Whether an end is a subgraph.
    pub(super) has_subgraph: bool,
}

/// What Graphviz calls a node.
#[derive(Debug)]
pub(super) struct Vertex {
    /// With the defaults that held where it was first mentioned.
    pub(super) attributes: Attributes,
    /// Index of the cluster that it is drawn in, or of the root.
    pub(super) cluster: usize,
    /// The offset of its first mention.
    pub(super) offset: usize,
    /// The offset of the first statement that is about it, and not about an edge.
    pub(super) declaration: Option<usize>,
}

#[derive(Debug)]
pub(super) struct Edge {
    /// Indices of vertices.
    pub(super) tail: usize,
    pub(super) head: usize,
    /// With defaults, and with ports as `tailport` and `headport`.
    pub(super) attributes: Attributes,
    pub(super) offset: usize,
}

#[derive(Debug, Default)]
pub(super) struct Subgraph {
    pub(super) name: String,
    /// Always an earlier subgraph. The root is its own parent.
    pub(super) parent: usize,
    /// Those set within its own braces.
    pub(super) attributes: Attributes,
    pub(super) node_defaults: Attributes,
    pub(super) edge_defaults: Attributes,
    /// The vertices in it and in its subgraphs. Not kept for the root.
    pub(super) members: IndexSet<usize>,
    pub(super) offset: usize,
    /// From its first word to its `}`, where it is first written.
    pub(super) span: Span,
    /// From the end of the attributes that it starts with, to before its `}`.
    pub(super) inside: Span,
    /// The value of its `label`.
    pub(super) label: Option<Span>,
}

impl Subgraph {
    pub(super) fn is_cluster(&self) -> bool {
        self.name.get(..7).is_some_and(|it| it.eq_ignore_ascii_case("cluster"))
            || self.attributes.text("cluster") == "true"
    }

    /// The name without `cluster_`.
    pub(super) fn short_name(&self) -> &str {
        let short = self.name.strip_prefix("cluster_").or(self.name.strip_prefix("cluster"));
        short.unwrap_or(&self.name)
    }
}

/// The index of the graph itself among its subgraphs.
pub(super) const ROOT: usize = 0;

#[derive(Debug, Default)]
pub(super) struct Graph {
    pub(super) is_directed: bool,
    pub(super) is_strict: bool,
    pub(super) subgraphs: Vec<Subgraph>,
    /// By name.
    pub(super) vertices: IndexMap<String, Vertex>,
    pub(super) edges: Vec<Edge>,
    /// The statements about nodes, and those about edges by their offset.
    pub(super) node_statements: Vec<Written>,
    pub(super) edge_statements: IndexMap<usize, Written>,
    /// Each with its offset and its markers, `#` lines included.
    pub(super) comments: Vec<(usize, String)>,
}

impl Graph {
    pub(super) fn root(&self) -> &Subgraph {
        &self.subgraphs[ROOT]
    }

    pub(super) fn name_of(&self, vertex: usize) -> &str {
        self.vertices.get_index(vertex).map_or("", |(name, _)| name)
    }

    /// A vertex that several clusters mention is drawn in the first, or deeper inside that.
    pub(super) fn assign_clusters(&mut self) {
        let mut nearest = vec![ROOT; self.subgraphs.len()];
        for (index, subgraph) in self.subgraphs.iter().enumerate().skip(1) {
            let outer = nearest[subgraph.parent];
            nearest[index] = if subgraph.is_cluster() { index } else { outer };
            for &member in &subgraph.members {
                if self.vertices[member].cluster == outer {
                    self.vertices[member].cluster = nearest[index];
                }
            }
        }
    }

    /// Whether Harelkit wrote it, so that nothing needs to be guessed.
    pub(super) fn is_ours(&self) -> bool {
        self.root().attributes.0.contains_key(super::REMAINDER)
    }
}
