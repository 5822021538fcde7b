//! A layout job: the nodes and arrows that are laid out together, and the result.

use std::cell::Cell;
use std::collections::HashMap;

use harelkit_model::hints::Heading;
use harelkit_model::{Arrow, ArrowId, Document, Node, NodeId, Route, Tree};
use kurbo::{Point, Rect, Size, Vec2};

use super::is_point;
use crate::axis::{Axis, around};
use crate::route::Ends;
use crate::wrap::{label_size, shows_label};
use crate::{Font, folded_size, natural_size, text_size};

/// The children of one node, to be laid out together with all that is shown inside them.
pub(super) struct Job<'a> {
    pub(super) document: &'a Document,
    pub(super) variant: Variant,
    tree: &'a Tree<'a>,
    /// By the innermost node that is or holds both their ends.
    links: HashMap<Option<NodeId>, Vec<Link<'a>>>,
    /// How many arrows cross the border of a container, or meet it from within.
    pierced: HashMap<NodeId, u32>,
    /// How many arrows start or end at each node.
    degrees: HashMap<NodeId, u32>,
    /// How many nodes and arrows all jobs have together, since they share the time.
    pub(super) workload: usize,
    /// What the router has spent on scoring layouts so far.
    pub(super) routing_work: Cell<usize>,
}

/// One way of dealing with nesting.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Variant {
    /// The inside of each state is laid out alone, in its own direction, for this width to a height of one.
    Apart(f64),
    /// That of a state whose border an arrow crosses is laid out together with its surroundings.
    Together,
}

/// An arrow, as seen at one level of nesting.
#[derive(Clone, Copy)]
pub(super) struct Link<'a> {
    pub(super) arrow: &'a Arrow,
    /// The nodes between which it is drawn.
    pub(super) ends: [NodeId; 2],
    /// For each end the node of this level that holds it, or the end itself.
    pub(super) tops: [NodeId; 2],
    /// How many borders it crosses.
    pub(super) borders: usize,
}

impl Link<'_> {
    pub(super) fn label_size(&self) -> Option<Size> {
        shows_label(self.arrow).then(|| label_size(self.arrow).ceil())
    }

    /// As it is drawn on a line that the layout states.
    pub(super) fn unwrapped_label_size(&self) -> Option<Size> {
        let Arrow { label, style, .. } = self.arrow;
        shows_label(self.arrow).then(|| text_size(label, Font::of(&style.text)).ceil())
    }
}

impl<'a> Job<'a> {
    pub(super) fn new(
        document: &'a Document,
        tree: &'a Tree<'a>,
        arrows: &[(&'a Arrow, Ends)],
        workload: usize,
    ) -> Self {
        let mut job = Self {
            document,
            variant: Variant::Apart(super::SCREEN_ASPECT),
            tree,
            links: HashMap::new(),
            pierced: HashMap::new(),
            degrees: HashMap::new(),
            workload,
            routing_work: Cell::new(0),
        };
        for &(arrow, Ends { source, target, .. }) in arrows {
            let ends = [source, target];
            let mut paths = ends.map(|end| {
                Vec::from_iter([end].into_iter().chain(document.ancestors(end).map(|it| it.id)))
            });
            ends.iter().for_each(|&it| *job.degrees.entry(it).or_default() += 1);
            let mut holder = None;
            while paths[0].last() == paths[1].last() && paths[0].len() + paths[1].len() > 2 {
                holder = paths[0].pop();
                paths[1].pop();
            }
            let crossed = paths.iter().flat_map(|path| path.iter().skip(1).copied());
            for id in crossed.chain(holder.filter(|it| ends.contains(it))) {
                *job.pierced.entry(id).or_default() += 1;
            }
            let tops = [0, 1].map(|end| paths[end].last().copied().unwrap_or(ends[end]));
            let borders = (paths[0].len() + paths[1].len()).saturating_sub(2);
            job.links.entry(holder).or_default().push(Link { arrow, ends, tops, borders });
        }
        job
    }

    pub(super) fn links(&self, holder: Option<NodeId>) -> &[Link<'a>] {
        self.links.get(&holder).map_or(&[], Vec::as_slice)
    }

    /// The children that are shown: those inside the node, and those on its border.
    pub(super) fn children(&self, node: &Node) -> (Vec<&'a Node>, Vec<&'a Node>) {
        let shown = if node.folded.is_some() { &[] } else { self.tree.children(Some(node.id)) };
        shown.iter().partition(|it| !is_point(it))
    }

    /// Whether the inside of the node is laid out together with its surroundings.
    pub(super) fn is_open(&self, node: &Node) -> bool {
        self.variant == Variant::Together
            && (self.piercings(node) > 0 || !self.children(node).1.is_empty())
    }

    pub(super) fn piercings(&self, node: &Node) -> u32 {
        self.pierced.get(&node.id).copied().unwrap_or_default()
    }

    /// The size at which all its arrows can meet a state at their usual distance.
    pub(super) fn size_for_arrows(&self, node: &Node) -> Size {
        let degree = self.degrees.get(&node.id).filter(|_| node.kind.is_container());
        let degree = f64::from(degree.copied().unwrap_or_default().min(40));
        Size::new(10.0 * degree, (6.0 * degree - 12.0).max(0.0))
    }

    pub(super) fn has_piercings(&self) -> bool {
        !self.pierced.is_empty()
    }

    /// In the order of the document.
    pub(super) fn all_links(&self) -> Vec<Link<'a>> {
        let mut links: HashMap<ArrowId, Link<'a>> =
            self.links.values().flatten().map(|&it| (it.arrow.id, it)).collect();
        self.document.arrows().filter_map(|it| links.remove(&it.id)).collect()
    }

    /// The direction that the author has given to the children of a node.
    pub(super) fn flow(&self, parent: Option<NodeId>) -> Option<Heading> {
        let above =
            parent.into_iter().flat_map(|id| self.document.ancestors(id)).map(|it| Some(it.id));
        [parent]
            .into_iter()
            .chain(above)
            .chain([None])
            .find_map(|it| self.document.hints().flows.get(&it).copied())
    }

    pub(super) fn heading(&self, link: &Link<'_>) -> Option<Heading> {
        self.document
            .hints()
            .headings
            .get(&link.arrow.id)
            .copied()
            .filter(|_| link.tops[0] != link.tops[1])
    }
}

/// The size of a node whose children are not shown, and the least of one whose are.
pub(super) fn own_size(node: &Node) -> Size {
    if node.folded.is_some() { folded_size(node) } else { natural_size(node) }
}

/// Places for nodes and arrows, in coordinates of their own.
#[derive(Clone, Default)]
pub(super) struct Arrangement {
    pub(super) boxes: Vec<(NodeId, Rect)>,
    /// In the end, only those of groups that are too large for the router.
    pub(super) lines: Vec<Line>,
    /// Room that is kept for what places itself: lines, labels, and names beside symbols.
    pub(super) reserved: Vec<Rect>,
}

/// The way found for an arrow.
#[derive(Clone)]
pub(super) struct Line {
    pub(super) arrow: ArrowId,
    pub(super) route: Route,
    pub(super) label: Option<Rect>,
}

impl Arrangement {
    pub(super) fn extent(&self) -> Rect {
        let bends = self.lines.iter().flat_map(|it| &it.route.bends);
        let bends = bends.map(|&bend| Rect::from_points(bend, bend));
        let labels = self.lines.iter().filter_map(|it| it.label);
        let boxes = self.boxes.iter().map(|it| it.1).chain(self.reserved.iter().copied());
        around(boxes.chain(bends).chain(labels)).unwrap_or_default().expand()
    }

    pub(super) fn moved_to(self, corner: Point) -> Self {
        let by = (corner - self.extent().origin()).round();
        self.moved_by(by)
    }

    pub(super) fn moved_by(mut self, by: Vec2) -> Self {
        let boxes = self.boxes.iter_mut().map(|it| &mut it.1).chain(&mut self.reserved);
        boxes.for_each(|it| *it = *it + by);
        for line in &mut self.lines {
            line.route.bends.iter_mut().for_each(|bend| *bend += by);
            line.label = line.label.map(|it| it + by);
        }
        self
    }

    /// About zero, and without its lines.
    pub(super) fn mirrored(mut self, axis: Axis) -> Self {
        self.lines.clear();
        for bounds in self.boxes.iter_mut().map(|it| &mut it.1).chain(&mut self.reserved) {
            let (start, end) = axis.span(*bounds);
            *bounds = axis.with_span(*bounds, -end, -start);
        }
        self
    }

    pub(super) fn append(&mut self, other: Self) {
        self.boxes.extend(other.boxes);
        self.lines.extend(other.lines);
        self.reserved.extend(other.reserved);
    }
}
