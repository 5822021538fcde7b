//! Layered layout with elkrs. No other module depends on that crate.

use std::collections::HashMap;

use harelkit_model::{Node, NodeId, NodeKind, Route, RouteShape};
use kurbo::{Point, Rect, Size, Vec2};
use serde_json::{Value, json};

use super::border::POINT_SPACING;
use super::job::{Arrangement, Job, Line, Link, own_size};
use super::order::{Group, Walk};
use crate::axis::Axis;
use crate::size::symbol_size;
use crate::{Font, content_insets, text_size};

/// It recurses along chains of states.
const STACK_BYTES: usize = 256 << 20;
/// Between the arrows on one side of a state, which grows to hold them.
const ARROW_SPACING: f64 = 13.0;

#[derive(Clone, Copy)]
pub(super) struct Setting {
    pub(super) direction: Axis,
    pub(super) walk: Walk,
    pub(super) seed: usize,
    /// Whether several orders are tried for the one with the fewest crossings.
    pub(super) is_thorough: bool,
    /// Whether nodes are placed for the shortest lines, which is slower, or for symmetry.
    pub(super) is_tight: bool,
    /// Whether labels get less room than they take, since the router can put them anywhere.
    pub(super) is_compact: bool,
}

/// With the corners of each line, from border to border.
pub(super) type Outcome = (Arrangement, Vec<Vec<Point>>);

/// `sizes` are those of the sealed nodes, and `ranks` order siblings. `None` if elkrs fails.
pub(super) fn arrange<'a>(
    job: &'a Job<'a>,
    group: &Group<'a>,
    sizes: &'a HashMap<NodeId, Size>,
    ranks: &'a HashMap<NodeId, usize>,
    setting: Setting,
) -> Option<Outcome> {
    let mut graph = Graph {
        job,
        sizes,
        ranks,
        setting,
        nodes: Vec::new(),
        padded: HashMap::new(),
        edges: Vec::new(),
        traffic: HashMap::new(),
    };
    let links: Vec<_> = group.links.iter().map(|it| it.0).collect();
    let root = graph.describe_level(json!({"id": "root"}), None, &group.nodes, &links);
    graph.read(&run(root)?)
}

/// On a thread of its own, whose panic ends nothing else.
fn run(graph: Value) -> Option<Value> {
    let thread = std::thread::Builder::new().name("layout".into()).stack_size(STACK_BYTES);
    let work = move || elkrs::create_elk().layout_json(&graph.to_string()).ok();
    thread.spawn(work).ok()?.join().ok()?
}

/// Keeps the ids of nodes apart from those of edges, which are numbers.
fn key(id: NodeId) -> String {
    format!("n{id}")
}

struct Graph<'a> {
    job: &'a Job<'a>,
    sizes: &'a HashMap<NodeId, Size>,
    ranks: &'a HashMap<NodeId, usize>,
    setting: Setting,
    nodes: Vec<NodeId>,
    /// The true sizes of the nodes that are given as larger, to have room around them.
    padded: HashMap<NodeId, Size>,
    /// Each with whether it is given backwards. That leaves elkrs no cycles to break.
    edges: Vec<(Link<'a>, bool)>,
    /// How many edges leave and enter each node.
    traffic: HashMap<NodeId, [u32; 2]>,
}

impl<'a> Graph<'a> {
    fn describe_level(
        &mut self,
        mut level: Value,
        holder: Option<NodeId>,
        nodes: &[&Node],
        links: &[Link<'a>],
    ) -> Value {
        level["edges"] =
            links.iter().map(|&link| self.describe_edge(link, nodes.len(), holder)).collect();
        level["children"] = nodes.iter().map(|node| self.describe_node(node)).collect();
        let Setting { direction, seed, is_thorough, is_tight, .. } = self.setting;
        let is_down = direction == Axis::Down;
        // Labels take layers of their own, with a gap on either side.
        let has_labels = links.iter().any(|it| !it.arrow.label.is_empty());
        level["layoutOptions"] = json!({
            "elk.algorithm": "layered",
            "elk.direction": if is_down { "DOWN" } else { "RIGHT" },
            "elk.hierarchyHandling": "INCLUDE_CHILDREN",
            "elk.randomSeed": seed.to_string(),
            "elk.layered.cycleBreaking.strategy": "DEPTH_FIRST",
            "elk.layered.nodePlacement.strategy":
                if is_tight { "NETWORK_SIMPLEX" } else { "BRANDES_KOEPF" },
            "elk.layered.nodePlacement.bk.fixedAlignment": "BALANCED",
            "elk.layered.thoroughness": if is_thorough { "7" } else { "1" },
            "elk.layered.spacing.nodeNodeBetweenLayers": if has_labels { "20" } else { "34" },
            "elk.layered.spacing.edgeNodeBetweenLayers": if self.setting.is_compact { "10" } else { "18" },
            "elk.layered.spacing.edgeEdgeBetweenLayers": if self.setting.is_compact { "5" } else { "12" },
            "elk.spacing.nodeNode": "32",
            "elk.spacing.edgeNode": "18",
            "elk.spacing.edgeEdge": "14",
            "elk.spacing.edgeLabel": "3",
            "elk.spacing.nodeSelfLoop": "22",
        });
        level
    }

    fn describe_node(&mut self, node: &Node) -> Value {
        self.nodes.push(node.id);
        if !self.job.is_open(node) {
            return self.describe_sealed(node);
        }
        let (children, points) = self.job.children(node);
        let side = POINT_SPACING * points.len() as f64;
        let Size { width, height } = own_size(node).max(Size::new(side, side));
        let leaf = json!({"id": key(node.id), "width": width, "height": height});
        let mut level =
            self.describe_level(leaf, Some(node.id), &children, self.job.links(Some(node.id)));
        level["ports"] = points.iter().map(|point| self.describe_point(point)).collect();
        let insets = content_insets(node);
        // Its least size is given as padding, since elkrs swaps the axes of a minimum size.
        let widest = children.iter().map(|it| self.size(it).width).fold(0.0, f64::max);
        let (top, side, bottom) = (insets.y0, insets.x0.max((width - widest) / 2.0), insets.y1);
        level["layoutOptions"]["elk.padding"] =
            format!("[top={top},left={side},bottom={bottom},right={side}]").into();
        level
    }

    fn size(&self, node: &Node) -> Size {
        self.sizes.get(&node.id).copied().unwrap_or_else(|| own_size(node))
    }

    fn describe_sealed(&mut self, node: &Node) -> Value {
        let mut size = self.size(node);
        let is_bar = matches!(node.kind, NodeKind::Fork | NodeKind::Join);
        let [out, into] = self.traffic.get(&node.id).copied().unwrap_or_default();
        let needed = (f64::from(out.max(into) + 1) * ARROW_SPACING / 2.0).ceil() * 2.0;
        if is_bar && self.setting.direction == Axis::Across && symbol_size(node).is_some() {
            size = Size::new(size.height, size.width);
        }
        match self.setting.direction {
            _ if !is_bar && !node.kind.is_container() => {}
            Axis::Down => size.width = size.width.max(needed),
            Axis::Across => size.height = size.height.max(needed),
        }
        if is_bar {
            // Its arrows fan out in lanes on either side.
            self.padded.insert(node.id, size);
            size += (self.setting.direction.unit() * needed).to_size();
        }
        let mut leaf = json!({
            "id": key(node.id),
            "width": size.width,
            "height": size.height,
            "layoutOptions": {"elk.layered.edgeRouting.selfLoopDistribution": "NORTH_SOUTH"},
        });
        if symbol_size(node).is_some() && !node.name.is_empty() {
            let is_beside = is_bar || node.kind == NodeKind::Choice;
            let mut label = describe_label(text_size(&node.name, Font::of_name(node)).ceil());
            let place = if is_beside { "H_RIGHT V_TOP H_PRIORITY" } else { "H_CENTER V_BOTTOM" };
            label["layoutOptions"] =
                json!({"elk.nodeLabels.placement": format!("OUTSIDE {place}")});
            leaf["labels"] = json!([label]);
        }
        leaf
    }

    /// As a port that is larger than the point, to leave room for its name.
    fn describe_point(&mut self, point: &Node) -> Value {
        self.nodes.push(point.id);
        self.padded.insert(point.id, own_size(point));
        let side = own_size(point).max_side().max(POINT_SPACING);
        let options = json!({"elk.port.borderOffset": (-side / 2.0).to_string()});
        json!({"id": key(point.id), "width": side, "height": side, "layoutOptions": options})
    }

    fn describe_edge(&mut self, link: Link<'a>, siblings: usize, holder: Option<NodeId>) -> Value {
        let is_backward = match link.tops.map(|top| (Some(top) == holder, self.ranks.get(&top))) {
            // An arrow between a state and its inside uses the nearer end of that state.
            [(true, _), (_, Some(inner))] => 2 * inner >= siblings,
            [(_, Some(inner)), (true, _)] => 2 * inner + 1 < siblings,
            [(_, Some(from)), (_, Some(to))] => from > to,
            _ => false,
        };
        let [from, to] = link.ends;
        let ends = if is_backward { [to, from] } else { [from, to] };
        (0..2).for_each(|end| self.traffic.entry(ends[end]).or_default()[end] += 1);
        let (id, [source, target]) = (self.edges.len().to_string(), ends.map(key));
        self.edges.push((link, is_backward));
        let room = |size: Size| match self.setting.direction {
            Axis::Down if self.setting.is_compact && from != to => {
                Size::new(size.width * 0.6, size.height * 0.5)
            }
            Axis::Across if self.setting.is_compact && from != to => {
                Size::new(size.width * 0.5, size.height)
            }
            _ => size,
        };
        let labels = Vec::from_iter(link.label_size().map(room).map(describe_label));
        json!({"id": id, "sources": [source], "targets": [target], "labels": labels})
    }

    fn read(&self, result: &Value) -> Option<Outcome> {
        let mut found = Found::default();
        found.read_level(result, Vec2::ZERO)?;
        let find = |id: NodeId| {
            let bounds = *found.boxes.get(key(id).as_str())?;
            let point = |&size: &Size| Rect::from_center_size(bounds.center(), size);
            Some(self.padded.get(&id).map_or(bounds, point))
        };
        let boxes = self.nodes.iter().map(|&id| Some((id, find(id)?))).collect::<Option<_>>()?;
        let (mut lines, mut paths) = (Vec::new(), Vec::new());
        for &(edge, origin) in &found.edges {
            let (link, is_backward) =
                self.edges.get(edge["id"].as_str()?.parse::<usize>().ok()?)?;
            let Some(mut path) = read_path(&edge["sections"][0], origin) else { continue };
            if *is_backward {
                path.reverse();
            }
            let route = route_along(&path, [find(link.ends[0])?, find(link.ends[1])?]);
            let label = read_box(&edge["labels"][0]).map(|label| label + origin);
            lines.push(Line { arrow: link.arrow.id, route, label });
            paths.push(path);
        }
        Some((Arrangement { boxes, lines, reserved: found.names }, paths))
    }
}

fn describe_label(size: Size) -> Value {
    json!({"text": "label", "width": size.width, "height": size.height})
}

#[derive(Default)]
struct Found<'a> {
    boxes: HashMap<&'a str, Rect>,
    /// The names that stand beside symbols.
    names: Vec<Rect>,
    /// Each with the origin of its coordinates.
    edges: Vec<(&'a Value, Vec2)>,
}

impl<'a> Found<'a> {
    fn read_level(&mut self, level: &'a Value, origin: Vec2) -> Option<()> {
        self.edges.extend(list(&level["edges"]).map(|edge| (edge, origin)));
        self.names.extend(list(&level["labels"]).filter_map(read_box).map(|it| it + origin));
        for child in list(&level["children"]).chain(list(&level["ports"])) {
            let bounds = read_box(child).filter(|it| it.area() > 0.0)? + origin;
            let rounded = Rect::from_origin_size(bounds.origin().round(), bounds.size().round());
            self.boxes.insert(child["id"].as_str()?, rounded);
            self.read_level(child, bounds.origin().to_vec2())?;
        }
        Some(())
    }
}

fn read_path(section: &Value, origin: Vec2) -> Option<Vec<Point>> {
    let points = [&section["startPoint"]].into_iter().chain(list(&section["bendPoints"]));
    points
        .chain([&section["endPoint"]])
        .map(|it| Some((read_point(it)? + origin).round()))
        .collect()
}

fn route_along(path: &[Point], [source, target]: [Rect; 2]) -> Route {
    let last = path.len() - 1;
    Route {
        shape: RouteShape::Smooth,
        source_offset: aim(source, path[0], path[1]),
        target_offset: aim(target, path[last], path[last - 1]),
        bends: path[1..last].to_vec(),
    }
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
