//! Which clusters are composite states, and which vertices only stand in for one.

use std::collections::{HashMap, HashSet};

use harelkit_model::{Node, NodeId, NodeKind};

use super::drawing::{Drawing, Figure, guess};
use super::graph::{Attributes, Graph, ROOT, Subgraph, Value};
use super::label;

/// The node that each part of the graph has become.
pub(super) struct Nesting<'a> {
    /// By index. An anchor has the id of its cluster.
    pub(super) vertices: Vec<NodeId>,
    /// By name, as `lhead` and `ltail` give it.
    pub(super) clusters: HashMap<&'a str, NodeId>,
}

/// Adds a figure for each state, in the order of the file.
pub(super) fn read<'a>(graph: &'a Graph, drawing: &mut Drawing<'a>) -> Nesting<'a> {
    let mut nesting = Nesting { vertices: Vec::new(), clusters: HashMap::new() };
    let (scopes, namesakes) = read_clusters(graph, drawing, &mut nesting);
    let anchors = anchors(graph, &scopes, &nesting);
    for (index, (name, vertex)) in graph.vertices.iter().enumerate() {
        let (id, parent) = (NodeId::new(name), scopes[vertex.cluster]);
        let text = || text_of(graph, name, &vertex.attributes);
        if let Some(figure) =
            namesakes.contains(&index).then(|| drawing.figures.get_mut(&id)).flatten()
        {
            if !is_anchor_like(&vertex.attributes) {
                (figure.node.name, figure.node.body) = text();
                figure.offset = figure.offset.min(vertex.offset);
                drawing.merged.extend(vertex.declaration.map(|_| id));
                drawing.diagnostics.push(guess(
                    id,
                    "the cluster of the same name is read as the inside of this state",
                ));
            }
            nesting.vertices.push(id);
        } else if let Some(parent) = parent.filter(|_| anchors[index]) {
            nesting.vertices.push(parent);
        } else {
            let (name, body) = text();
            let node = Node { parent, body, ..Node::new(id, NodeKind::State, name) };
            let (attributes, declaration, offset) =
                (&vertex.attributes, vertex.declaration, vertex.offset);
            drawing
                .figures
                .insert(id, Figure { node, attributes, is_cluster: false, declaration, offset });
            nesting.vertices.push(id);
        }
    }
    drawing.figures.sort_by(|_, one, _, other| one.offset.cmp(&other.offset));
    nesting
}

/// Returns the state that each subgraph's members are in, and the vertices merged with a cluster.
fn read_clusters<'a>(
    graph: &'a Graph,
    drawing: &mut Drawing<'a>,
    nesting: &mut Nesting<'a>,
) -> (Vec<Option<NodeId>>, HashSet<usize>) {
    let ends =
        graph.edges.iter().flat_map(|it| ["lhead", "ltail"].map(|end| it.attributes.text(end)));
    let aimed_at: HashSet<&str> = ends.filter(|it| !it.is_empty()).collect();
    let (mut scopes, mut namesakes) = (vec![None; graph.subgraphs.len()], HashSet::new());
    for (index, subgraph) in graph.subgraphs.iter().enumerate().skip(ROOT + 1) {
        let parent = scopes[subgraph.parent];
        scopes[index] = parent;
        if !subgraph.is_cluster() {
            continue;
        }
        let namesake = namesake(graph, subgraph).filter(|it| !namesakes.contains(it));
        let is_used = namesake.is_some() || aimed_at.contains(subgraph.name.as_str());
        if !is_used && !graph.is_ours() && is_scaffolding(subgraph, parent.is_some()) {
            drawing.scaffolding.push((subgraph.offset, "clusters without a label"));
            continue;
        }
        namesakes.extend(namesake);
        let id = free_id(graph, drawing, subgraph, namesake.is_some());
        let (name, body) = text_of(graph, subgraph.short_name(), &subgraph.attributes);
        let node = Node { parent, body, ..Node::new(id, NodeKind::State, name) };
        let (attributes, offset) = (&subgraph.attributes, subgraph.offset);
        let figure =
            Figure { node, attributes, is_cluster: true, declaration: Some(offset), offset };
        drawing.figures.insert(id, figure);
        nesting.clusters.insert(&subgraph.name, id);
        scopes[index] = Some(id);
        if !is_used && !graph.is_ours() {
            drawing.diagnostics.push(guess(
                id,
                "this cluster is read as a part of the machine, though no edge ends on it",
            ));
        }
    }
    (scopes, namesakes)
}

/// The vertex `X` that stands for `cluster_X`. A visible one inside it is a state of its own.
fn namesake(graph: &Graph, cluster: &Subgraph) -> Option<usize> {
    let (index, name, vertex) = graph.vertices.get_full(cluster.short_name())?;
    let is_inside = cluster.members.contains(&index);
    let is_numbered = name.chars().all(|it| it.is_ascii_digit());
    let stands_in = if is_inside { is_anchor_like(&vertex.attributes) } else { !is_numbered };
    stands_in.then_some(index)
}

/// A dashed or dotted cluster needs no label if it can be a region.
fn is_scaffolding(cluster: &Subgraph, is_nested: bool) -> bool {
    let label = cluster.attributes.0.get("label");
    let may_be_region = cluster.attributes.is_dashed_or_dotted() && (is_nested || label.is_some());
    let is_unlabelled = label.is_none_or(|it| label::trimmed(it, &[]).is_empty()) && !may_be_region;
    cluster.members.is_empty() || cluster.attributes.is_invisible() || is_unlabelled
}

fn free_id(graph: &Graph, drawing: &Drawing<'_>, cluster: &Subgraph, has_namesake: bool) -> NodeId {
    if has_namesake {
        return NodeId::new(cluster.short_name());
    }
    let names = [cluster.short_name().to_owned(), cluster.name.clone()].into_iter();
    let numbered = (cluster.offset..).map(|number| format!("{}_{number}", cluster.name));
    let is_free = |name: &String| {
        !name.is_empty()
            && !graph.vertices.contains_key(name)
            && !drawing.figures.contains_key(&NodeId::new(name))
    };
    NodeId::new(&names.chain(numbered).find(is_free).unwrap_or_default())
}

fn is_anchor_like(attributes: &Attributes) -> bool {
    attributes.is_invisible()
        || attributes.text("shape") == "point"
        || attributes.lists("class", "anchor")
}

/// For each vertex, whether it is invisible and serves only to attach edges to its cluster.
fn anchors(graph: &Graph, scopes: &[Option<NodeId>], nesting: &Nesting<'_>) -> Vec<bool> {
    // How many of its edges are clipped at its cluster, and how many are not.
    let mut counts = vec![(0, 0); graph.vertices.len()];
    for edge in graph.edges.iter().filter(|it| !it.attributes.is_invisible()) {
        for (vertex, end) in [(edge.tail, "ltail"), (edge.head, "lhead")] {
            let cluster = nesting.clusters.get(edge.attributes.text(end)).copied();
            let is_clipped = cluster.is_some() && cluster == scopes[graph.vertices[vertex].cluster];
            *if is_clipped { &mut counts[vertex].0 } else { &mut counts[vertex].1 } += 1;
        }
    }
    let vertices = graph.vertices.values().zip(counts);
    vertices
        .map(|(vertex, (clipped, others))| {
            let attributes = &vertex.attributes;
            attributes.lists("class", "anchor")
                || (attributes.is_invisible() && (clipped > 0 || others == 0))
                || (attributes.text("shape") == "point" && clipped > 0 && others == 0)
        })
        .collect()
}

/// The name and the body of a vertex or cluster in a file that Harelkit wrote.
pub fn text_shown(name: &str, attributes: &Attributes) -> (String, String) {
    read_text(name, attributes, "", true)
}

fn text_of(graph: &Graph, name: &str, attributes: &Attributes) -> (String, String) {
    read_text(name, attributes, &graph.root().name, graph.is_ours())
}

fn read_text(
    name: &str,
    attributes: &Attributes,
    graph_name: &str,
    is_ours: bool,
) -> (String, String) {
    let shown = label::exact(&Value::plain(name), &[]);
    let names = [('N', shown.as_str()), ('G', graph_name)];
    let is_beside = is_ours && super::is_symbol(super::kind_shown(attributes));
    let Some(label) = attributes.0.get(if is_beside { "xlabel" } else { "label" }) else {
        return (if is_beside { String::new() } else { shown }, String::new());
    };
    let is_record = matches!(attributes.text("shape"), "record" | "Mrecord");
    if is_ours && !is_record && !label.is_html {
        return label::exact_parts(label, &names);
    }
    label::parts(label, is_record, &names)
}
