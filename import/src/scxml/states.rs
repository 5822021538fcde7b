//! The tree of states, and their places.

use harelkit_model::{Node, NodeId, NodeKind, codes};
use kurbo::{Point, Rect};

use super::geometry::{initial_place, is_editor_info, place};
use super::{OWN_NAMESPACE, Reader};
use crate::xml::Element;

pub(super) struct State<'a> {
    pub(super) element: Element<'a>,
    /// `None` for the root.
    pub(super) node: Option<NodeId>,
    pub(super) name: &'a str,
    pub(super) kind: NodeKind,
    pub(super) parent: Option<usize>,
    pub(super) children: Vec<usize>,
    /// Whether it holds a final state, or is parallel and has a region that can end.
    pub(super) can_end: bool,
    /// Where Qt Creator measures its children from.
    origin: Point,
}

impl<'a> Reader<'a> {
    pub(super) fn find_states(&mut self) {
        let mut pending = vec![(self.root, None)];
        while let Some((element, parent)) = pending.pop() {
            let (index, first) = (self.add_state(element, parent), pending.len());
            for child in element.children() {
                match self.tag(child) {
                    "state" | "parallel" | "final" | "history" => {
                        pending.push((child, Some(index)));
                    }
                    "initial" | "datamodel" => {}
                    "transition" | "onentry" | "onexit" | "invoke" if parent.is_some() => {}
                    _ if child.namespace() == OWN_NAMESPACE || is_editor_info(child) => {}
                    _ => self.skip(child, format!("`<{}>`", child.written_name())),
                }
            }
            pending[first..].reverse();
            if let Some(file) = element.attribute("src") {
                self.skip(element, format!("the reference to `{file}`"));
            }
        }
        for index in (0..self.states.len()).rev() {
            let State { kind, can_end, parent: Some(parent), .. } = self.states[index] else {
                continue;
            };
            let is_region = self.states[parent].kind == NodeKind::Parallel;
            self.states[parent].can_end |=
                if is_region { can_end } else { kind == NodeKind::Final };
        }
        self.has_outer_eventless = (0..self.states.len()).any(|state| {
            let mut transitions = self.states[state].element.children_named("transition");
            transitions.any(|it| it.attribute("event").is_none())
                && !self.states[state].kind.is_history()
                && (!self.states[state].children.is_empty() || self.is_in_region(state))
        });
    }

    fn add_state(&mut self, element: Element<'a>, parent: Option<usize>) -> usize {
        let index = self.states.len();
        let id = element.attribute("id").unwrap_or_default().trim();
        // Siblings of one name could not be told apart by `in()`.
        let name = element.prefixed_attribute("name");
        let name = name.filter(|it| self.sibling_names.insert((parent, it))).unwrap_or(id);
        self.sibling_names.insert((parent, name));
        let kind = kind_of(element);
        let around = parent.map_or(Point::ZERO, |it| self.states[it].origin);
        let (origin, bounds) = place(element, around).unwrap_or((around, Rect::ZERO));
        let node = parent.map(|parent| {
            let is_first = !id.is_empty() && *self.by_id.entry(id).or_insert(index) == index;
            if !is_first && !id.is_empty() {
                let message = format!("an earlier state has the id `{id}`, and is the one meant");
                self.warn(element, codes::DUPLICATE_ID, message);
            }
            let id = if is_first { NodeId::new(id) } else { NodeId::new(&format!("#{index}")) };
            self.states[parent].children.push(index);
            let parent = self.states[parent].node;
            self.add_node(element, Node { parent, bounds, ..Node::new(id, kind, name) })
        });
        *self.name_counts.entry(name).or_default() += 1;
        self.states.push(State {
            element,
            node,
            name,
            kind,
            parent,
            children: Vec::new(),
            can_end: false,
            origin,
        });
        index
    }

    pub(super) fn add_node(&mut self, element: Element<'a>, node: Node) -> NodeId {
        let id = node.id;
        self.parts.lines.insert(id.into(), self.line(element));
        self.parts.nodes.insert(id, node);
        id
    }

    /// A pseudostate that the file only implies.
    pub(super) fn add_implied(&mut self, at: Element<'a>, kind: NodeKind, home: usize) -> NodeId {
        let id = NodeId::new(&format!("#{}{}", kind.keyword(), self.parts.nodes.len()));
        let origin = self.states[home].origin;
        let own = place(at, origin).filter(|_| at.name() == "initial").map(|it| it.1);
        let place = own.or_else(|| initial_place(at, origin).filter(|_| kind == NodeKind::Initial));
        let (parent, bounds) = (self.states[home].node, place.unwrap_or(Rect::ZERO));
        self.add_node(at, Node { parent, bounds, ..Node::new(id, kind, "") })
    }

    pub(super) fn lineage(&self, state: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(state), |&it| self.states[it].parent)
    }

    pub(super) fn is_inside(&self, inner: usize, outer: usize) -> bool {
        self.lineage(inner).skip(1).any(|it| it == outer)
    }

    pub(super) fn is_in_region(&self, state: usize) -> bool {
        self.lineage(state).skip(1).any(|it| self.states[it].kind == NodeKind::Parallel)
    }

    /// The condition that a state is active.
    pub(super) fn is_active(&self, state: usize) -> String {
        let title = |it: usize| self.states[it].node.map(|node| self.parts.nodes[&node].title());
        let is_named = |it: &usize| {
            self.states[*it].kind != NodeKind::Region || !self.states[*it].name.is_empty()
        };
        let depth = if self.name_counts[self.states[state].name] == 1 { 1 } else { usize::MAX };
        let mut path: Vec<_> =
            self.lineage(state).filter(is_named).take(depth).filter_map(title).collect();
        path.reverse();
        match path.join("/") {
            path if path.contains(|it| "()[]{}\",|&".contains(it)) => format!("in(`{path}`)"),
            path => format!("in({path})"),
        }
    }

    /// The condition that a state has reached its end. `None` if it contains no final state.
    pub(super) fn is_complete(&self, state: usize) -> Option<String> {
        let children = self.states[state].children.iter().copied();
        if self.states[state].kind == NodeKind::Parallel {
            let regions = children.filter(|&it| !self.states[it].kind.is_history());
            let ends: Vec<_> = regions.map(|it| self.is_complete(it)).collect();
            let all = ends.iter().map(|it| it.as_deref().unwrap_or("false")).collect::<Vec<_>>();
            return ends.iter().any(Option::is_some).then(|| all.join(" && "));
        }
        let finals = children.filter(|&it| self.states[it].kind == NodeKind::Final);
        let ends: Vec<_> = finals.map(|it| self.is_active(it)).collect();
        (!ends.is_empty()).then(|| format!("({})", ends.join(" || ")))
    }
}

fn kind_of(element: Element<'_>) -> NodeKind {
    let is_plain = || element.children().all(|it| matches!(it.name(), "onentry" | "onexit"));
    match (element.name(), element.prefixed_attribute("kind")) {
        ("parallel", _) => NodeKind::Parallel,
        ("final", _) => NodeKind::Final,
        // As drafts of the standard had it.
        ("state", _) if element.attribute("final") == Some("true") && is_plain() => NodeKind::Final,
        ("history", _) if element.attribute("type").map(str::trim) == Some("deep") => {
            NodeKind::DeepHistory
        }
        ("history", _) => NodeKind::ShallowHistory,
        (_, Some("choice")) => NodeKind::Choice,
        (_, Some("initial")) => NodeKind::Initial,
        (_, Some("region")) => NodeKind::Region,
        _ => NodeKind::State,
    }
}
