//! Layered layout by elkrs, of which nothing else knows.

use std::collections::HashMap;

use harelkit_model::{Arrow, Document, Node, NodeId, NodeKind, Route, RouteShape};
use kurbo::{Point, Rect, Size, Vec2};
use serde_json::{Value, json};

use super::{Arrangement, Job, effort, own_size};
use crate::route::Ends;
use crate::{Font, content_insets, text_size};

/// The most nodes and arrows that are worth the wait, since its time grows faster than they do.
const MOST_ELEMENTS: usize = 5000;
/// In [`effort::layers_crossed`]: up to where it may try several orders, and where it gives up.
const THOROUGH_EFFORT: usize = 3000;
const MOST_EFFORT: usize = 30_000;
/// It recurses along chains of states.
const STACK_BYTES: usize = 256 << 20;

/// `None` if the job is too large, or if elkrs fails at it.
pub(super) fn arrange(document: &Document, job: &Job<'_>) -> Option<Arrangement> {
    let attempts = match effort::layers_crossed(job) {
        ..THOROUGH_EFFORT => 7,
        THOROUGH_EFFORT..MOST_EFFORT => 1,
        _ => return None,
    };
    let mut graph = Graph { job, attempts, edges: HashMap::new(), nodes: Vec::new() };
    for (index, (_, ends)) in job.arrows.iter().enumerate() {
        graph.edges.entry(holder(document, job, *ends)).or_default().push(index);
    }
    let root = graph.describe_level(json!({"id": "root"}), None, &job.roots);
    if graph.nodes.len() + job.arrows.len() > MOST_ELEMENTS {
        return None;
    }
    let result = run(root)?;
    let mut boxes = HashMap::new();
    let mut edges = Vec::new();
    read_level(&result, Vec2::ZERO, &mut boxes, &mut edges)?;
    let find = |id: NodeId| boxes.get(key(id).as_str()).copied();
    let mut arrangement = Arrangement::default();
    for &id in &graph.nodes {
        arrangement.boxes.push((id, find(id)?));
    }
    for (edge, origin) in edges {
        let (arrow, ends) = job.arrows.get(edge["id"].as_str()?.parse::<usize>().ok()?)?;
        if let Some(route) = read_route(edge, origin, [find(ends.source)?, find(ends.target)?]) {
            let label = read_box(&edge["labels"][0]).map(|label| label.center() + origin);
            arrangement.routes.push((arrow.id, route, label));
        }
    }
    Some(arrangement)
}

/// On a thread of its own, whose panic ends nothing else.
fn run(graph: Value) -> Option<Value> {
    let thread = std::thread::Builder::new().name("layout".into()).stack_size(STACK_BYTES);
    let work = move || elkrs::create_elk().layout_json(&graph.to_string()).ok();
    thread.spawn(work).ok()?.join().ok()?
}

/// The innermost node of the job that is or holds both ends, where elkrs wants the edge.
fn holder(document: &Document, job: &Job<'_>, ends: Ends) -> Option<NodeId> {
    let outside = job.roots.first()?.parent;
    let own = (ends.source != ends.target).then_some(ends.source);
    let around = own.into_iter().chain(document.ancestors(ends.source).map(|it| it.id));
    around.take_while(|&id| Some(id) != outside).find(|&id| document.is_within(ends.target, id))
}

/// Keeps the ids of nodes apart from those of edges, which are numbers.
fn key(id: NodeId) -> String {
    format!("n{id}")
}

struct Graph<'a> {
    job: &'a Job<'a>,
    /// How many orders of the nodes are tried for the one with the fewest crossings.
    attempts: u32,
    /// Indices into the job's arrows, by the node that holds them.
    edges: HashMap<Option<NodeId>, Vec<usize>>,
    nodes: Vec<NodeId>,
}

impl Graph<'_> {
    fn describe_level(
        &mut self,
        mut level: Value,
        id: Option<NodeId>,
        children: &[&Node],
    ) -> Value {
        // Cycles are broken by a search in this order, so the drawing reads from its start.
        let mut children = children.to_vec();
        children.sort_by_key(|node| !(node.kind == NodeKind::Initial || node.starts));
        level["children"] = children.iter().map(|node| self.describe_node(node)).collect();
        let edges = self.edges.get(&id).into_iter().flatten();
        level["edges"] = edges.map(|&it| describe_edge(it, self.job.arrows[it])).collect();
        level["layoutOptions"] = json!({
            "elk.algorithm": "layered",
            "elk.direction": "DOWN",
            "elk.hierarchyHandling": "INCLUDE_CHILDREN",
            "elk.layered.cycleBreaking.strategy": "DEPTH_FIRST",
            "elk.layered.nodePlacement.bk.fixedAlignment": "BALANCED",
            "elk.layered.thoroughness": self.attempts.to_string(),
            "elk.layered.spacing.nodeNodeBetweenLayers": "22",
            "elk.layered.spacing.edgeNodeBetweenLayers": "16",
            "elk.spacing.nodeNode": "36",
            "elk.spacing.edgeNode": "18",
            "elk.spacing.edgeEdge": "14",
            "elk.spacing.edgeLabel": "4",
            "elk.spacing.nodeSelfLoop": "22",
        });
        level
    }

    fn describe_node(&mut self, node: &Node) -> Value {
        self.nodes.push(node.id);
        let Size { width, height } = own_size(node);
        let leaf = json!({"id": key(node.id), "width": width, "height": height});
        let children = self.job.children(node);
        if children.is_empty() {
            return leaf;
        }
        let mut level = self.describe_level(leaf, Some(node.id), children);
        let insets = content_insets(node);
        // Its least size is given as padding, since elkrs swaps the axes of a minimum size.
        let widest = children.iter().map(|it| own_size(it).width).fold(0.0, f64::max);
        let (top, side, bottom) = (insets.y0, insets.x0.max((width - widest) / 2.0), insets.y1);
        level["layoutOptions"]["elk.padding"] =
            format!("[top={top},left={side},bottom={bottom},right={side}]").into();
        level
    }
}

fn describe_edge(index: usize, (arrow, ends): (&Arrow, Ends)) -> Value {
    let (source, target) = (key(ends.source), key(ends.target));
    let mut edge = json!({"id": index.to_string(), "sources": [source], "targets": [target]});
    if !arrow.label.trim().is_empty() && !arrow.style.text.hidden {
        let size = text_size(&arrow.label, Font::of(&arrow.style.text)).ceil();
        edge["labels"] = json!([{"text": "label", "width": size.width, "height": size.height}]);
    }
    edge
}

/// Collects absolute boxes, and each edge with the origin of its coordinates.
fn read_level<'a>(
    level: &'a Value,
    origin: Vec2,
    boxes: &mut HashMap<&'a str, Rect>,
    edges: &mut Vec<(&'a Value, Vec2)>,
) -> Option<()> {
    edges.extend(list(&level["edges"]).map(|edge| (edge, origin)));
    for child in list(&level["children"]) {
        let bounds = read_box(child).filter(|it| it.area() > 0.0)? + origin;
        boxes.insert(child["id"].as_str()?, bounds.round());
        read_level(child, bounds.origin().to_vec2(), boxes, edges)?;
    }
    Some(())
}

fn read_route(edge: &Value, origin: Vec2, [source, target]: [Rect; 2]) -> Option<Route> {
    let section = &edge["sections"][0];
    let point = |value: &Value| Some((read_point(value)? + origin).round());
    let bends = list(&section["bendPoints"]).map(point).collect::<Option<Vec<_>>>()?;
    let (start, end) = (point(&section["startPoint"])?, point(&section["endPoint"])?);
    Some(Route {
        shape: RouteShape::Smooth,
        source_offset: aim(source, start, bends.first().copied().unwrap_or(end)),
        target_offset: aim(target, end, bends.last().copied().unwrap_or(start)),
        bends,
    })
}

/// Continues a line that ends on a box to the middle of it, so that it meets a round outline.
fn aim(bounds: Rect, port: Point, next: Point) -> Vec2 {
    let (offset, way) = (port - bounds.center(), next - port);
    match way.x.abs() > way.y.abs() {
        _ if bounds.contains(port + crate::route::unit(way) * 2.0) => offset,
        true => Vec2::new(0.0, offset.y),
        false => Vec2::new(offset.x, 0.0),
    }
}

fn list(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten()
}

fn read_point(value: &Value) -> Option<Point> {
    Some(Point::new(value["x"].as_f64()?, value["y"].as_f64()?))
}

fn read_box(value: &Value) -> Option<Rect> {
    let size = Size::new(value["width"].as_f64()?, value["height"].as_f64()?);
    Some(Rect::from_origin_size(read_point(value)?, size))
}
