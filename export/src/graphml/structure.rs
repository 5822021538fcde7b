//! Gives the file a `<node>` for each node and an `<edge>` for each arrow, nested and in order.

use std::collections::{HashMap, HashSet};

use harelkit_import::graphml_saving::{GraphElements, OWN_DIALECT, Vocabulary, reversed_edges};
use harelkit_import::xml::Element;
use harelkit_model::{Arrow, ArrowId, Diagnostic, Document, Element as Item, Node, NodeId};

use super::change::{Job, Written, WrittenEdge, WrittenNode};
use super::splice::{XmlEdits, quote};
use super::{desktop, ids, live};

/// A `<graph>`: the node that it is in, and which of that one's graphs it is.
type Home = (Option<NodeId>, usize);

struct Builder<'a> {
    job: &'a Job<'a>,
    splices: XmlEdits<'a>,
    /// Where the file has each node and arrow.
    found: HashMap<Item, (Home, Element<'a>)>,
    /// The same, by the offset of the element.
    found_at: HashMap<usize, Item>,
    /// The ends of each edge as they are stored, and whether they are read the other way round.
    stored_ends: HashMap<ArrowId, ([NodeId; 2], bool)>,
    /// What each graph is to hold: its nodes, and its edges.
    members: HashMap<Home, [Vec<Item>; 2]>,
    /// The ids in the file that are not those in the document.
    file_ids: HashMap<NodeId, String>,
    edge_ids: HashMap<ArrowId, String>,
    written: Written,
    diagnostics: &'a mut Vec<Diagnostic>,
}

/// The text is `None` if it stays as it is.
pub(super) fn rebuild<'a>(
    job: &'a Job<'a>,
    text: &'a str,
    graph_elements: &'a GraphElements<'a>,
    diagnostics: &'a mut Vec<Diagnostic>,
) -> (Option<String>, Written) {
    let has_graphics = graph_elements
        .root
        .children()
        .any(|it| it.attribute("yfiles.type") == Some("nodegraphics"));
    let vocabulary = match Vocabulary::of(graph_elements) {
        Vocabulary::Plain if has_graphics || job.dialect == OWN_DIALECT => Vocabulary::Desktop,
        vocabulary => vocabulary,
    };
    let mut builder = Builder {
        job,
        splices: XmlEdits::new(text, graph_elements, job.is_unicode),
        found: HashMap::new(),
        found_at: HashMap::new(),
        stored_ends: HashMap::new(),
        members: HashMap::new(),
        file_ids: if job.dialect == "kingly" { ids::nested(job) } else { ids::of_nodes(job) },
        edge_ids: ids::of_arrows(job),
        written: Written { vocabulary, nodes: Vec::new(), edges: Vec::new() },
        diagnostics,
    };
    match vocabulary {
        Vocabulary::Desktop => desktop::declare_namespace(&mut builder.splices),
        Vocabulary::Live => live::declare_namespaces(&mut builder.splices),
        Vocabulary::Cyberiada | Vocabulary::Plain => {}
    }
    builder.survey(graph_elements);
    builder.assign_homes();
    for (number, graph) in graph_elements.root.children_named("graph").enumerate() {
        builder.fill(graph, (None, number));
    }
    (builder.splices.finish(), builder.written)
}

/// The innermost folded node around both ends, in whose graph yEd declares the edge.
fn folder_around(document: &Document, arrow: &Arrow) -> Option<NodeId> {
    let mut folders = document.ancestors(arrow.source).filter(|it| it.folded.is_some());
    folders
        .find(|it| document.ancestors(arrow.target).any(|outer| outer.id == it.id))
        .map(|it| it.id)
}

impl<'a> Builder<'a> {
    fn survey(&mut self, graph_elements: &GraphElements<'a>) {
        for node in &graph_elements.nodes {
            self.found_at.insert(node.element.span().start, node.id.into());
        }
        for (edge, is_reversed) in graph_elements.edges.iter().zip(reversed_edges(graph_elements)) {
            self.found_at.insert(edge.element.span().start, edge.id.into());
            let ends = [edge.source, edge.target].map(|it| graph_elements.nodes[it].id);
            self.stored_ends.insert(edge.id, (ends, is_reversed));
        }
        let owners = graph_elements.nodes.iter().map(|it| (Some(it.id), it.element));
        for (owner, element) in owners.chain([(None, graph_elements.root)]) {
            for (number, graph) in element.children_named("graph").enumerate() {
                for child in graph.children() {
                    let item = self.found_at.get(&child.span().start);
                    self.found.extend(item.map(|&it| (it, ((owner, number), child))));
                }
            }
        }
    }

    fn node_home(&self, node: &Node) -> Home {
        let home = self.found.get(&node.id.into()).map(|it| it.0);
        home.filter(|it| it.0 == node.parent).unwrap_or((node.parent, 0))
    }

    fn arrow_home(&self, arrow: &Arrow) -> Home {
        let Job { old, new, .. } = self.job;
        let folder =
            folder_around(new, arrow).filter(|_| self.written.vocabulary == Vocabulary::Desktop);
        let stays = |home: &Home| {
            let holds =
                |owner| [arrow.source, arrow.target].iter().all(|&end| new.is_within(end, owner));
            home.0.is_none_or(holds)
                && old
                    .arrow(arrow.id)
                    .is_some_and(|it| folder_around(old, it) == folder_around(new, arrow))
        };
        self.found.get(&arrow.id.into()).map(|it| it.0).filter(stays).unwrap_or_else(|| {
            let outermost = new.ancestors(arrow.source).last().unwrap_or(&new[arrow.source]);
            folder.map_or_else(|| self.node_home(outermost), |it| (Some(it), 0))
        })
    }

    fn assign_homes(&mut self) {
        for node in self.job.new.nodes() {
            self.members.entry(self.node_home(node)).or_default()[0].push(node.id.into());
        }
        for arrow in self.job.new.arrows() {
            self.members.entry(self.arrow_home(arrow)).or_default()[1].push(arrow.id.into());
        }
    }

    /// The members take the places of the elements that stay, in turn, and the rest follow the last.
    fn fill(&mut self, graph: Element<'a>, home: Home) {
        let members = self.members.remove(&home).unwrap_or_default();
        let staying: HashSet<Item> = members.iter().flatten().copied().collect();
        let mut places = Vec::new();
        let mut leaving = Vec::new();
        for child in graph.children() {
            match self.found_at.get(&child.span().start) {
                Some(item) if staying.contains(item) => {
                    places.push((child, usize::from(matches!(item, Item::Arrow(_)))))
                }
                Some(_) => leaving.push(child),
                None => {}
            }
        }
        let lasts = [0, 1].map(|list| places.iter().rposition(|it| it.1 == list));
        let indent = self.splices.inner_indent(graph);
        let mut waiting = members.map(Vec::into_iter);
        if lasts[0].is_none() {
            let heading = graph.children().take_while(|it| it.name() == "data").last();
            for item in waiting[0].by_ref() {
                let text = self.text_of(item, &indent);
                self.splices.put_into(graph, heading, &text);
            }
        }
        for (index, &(place, list)) in places.iter().enumerate() {
            let count = if lasts[list] == Some(index) { usize::MAX } else { 1 };
            for (number, item) in waiting[list].by_ref().take(count).enumerate() {
                let text = self.text_of(item, &indent);
                if number == 0 {
                    self.splices.put_over(place, &text)
                } else {
                    self.splices.put_after(place, &text)
                }
            }
        }
        let last = graph.children().last();
        for item in waiting[1].by_ref() {
            let text = self.text_of(item, &indent);
            self.splices.put_into(graph, last, &text);
        }
        leaving.into_iter().for_each(|it| self.splices.remove(it));
    }

    fn file_id(&self, id: NodeId) -> String {
        self.file_ids.get(&id).map_or(id.as_str(), String::as_str).to_owned()
    }

    /// An element is changed apart from the file, since it may leave a node that is still to come.
    fn text_of(&mut self, item: Item, indent: &str) -> String {
        let outer = self.splices.suspend();
        let text = match (item, self.found.get(&item).map(|it| it.1)) {
            (Item::Node(id), Some(element)) => self.old_node(&self.job.new[id], element),
            (Item::Node(id), None) => self.new_node(&self.job.new[id], indent),
            (Item::Arrow(id), Some(element)) => self.old_edge(&self.job.new[id], element),
            (Item::Arrow(id), None) => self.new_edge(&self.job.new[id], indent),
        };
        self.splices.resume(outer);
        text
    }

    fn is_group(&self, node: &Node) -> bool {
        node.folded.is_some() || self.job.contents.contains_key(&node.id)
    }

    fn old_node(&mut self, node: &Node, element: Element<'a>) -> String {
        let id = self.file_id(node.id);
        self.splices.set(element, "id", &id);
        let has_graph = element.child("graph").is_some();
        let is_group = has_graph || self.is_group(node);
        let is_blank = self.written.vocabulary == Vocabulary::Desktop
            && desktop::renew_realizer(
                self.job,
                node,
                element,
                is_group,
                &mut self.splices,
                self.diagnostics,
            );
        self.written.nodes.push(WrittenNode { id: node.id, is_blank });
        for (number, graph) in element.children_named("graph").enumerate() {
            self.fill(graph, (Some(node.id), number));
        }
        if is_group && !has_graph {
            let graph = self.new_graph(node, &self.splices.inner_indent(element));
            self.splices.put_into(element, element.children().last(), &graph);
        }
        self.splices.take(element.span())
    }

    fn new_graph(&mut self, node: &Node, indent: &str) -> String {
        let start =
            format!("<graph edgedefault=\"directed\" id=\"{}:\">", quote(&self.file_id(node.id)));
        let members = self.members.remove(&(Some(node.id), 0)).unwrap_or_default().concat();
        let children =
            members.into_iter().map(|it| self.text_of(it, &format!("{indent}  "))).collect();
        self.enclose(&start, children, "</graph>", indent)
    }

    fn enclose(&self, start: &str, children: Vec<String>, end: &str, indent: &str) -> String {
        let line = self.splices.place("\n", "") + indent;
        let children: String = children.iter().map(|it| format!("{line}  {it}")).collect();
        format!("{}{children}{line}{end}", self.splices.place(start, ""))
    }

    fn new_node(&mut self, node: &Node, indent: &str) -> String {
        self.written.nodes.push(WrittenNode { id: node.id, is_blank: true });
        let (inner, is_group) = (format!("{indent}  "), self.is_group(node));
        let mut children = Vec::new();
        if self.written.vocabulary == Vocabulary::Desktop {
            let data = desktop::node_data(self.job, node, is_group, &mut self.splices);
            children.push(self.splices.place(&data, &inner));
        }
        if is_group {
            children.push(self.new_graph(node, &inner));
        }
        self.enclose(
            &format!("<node id=\"{}\">", quote(&self.file_id(node.id))),
            children,
            "</node>",
            indent,
        )
    }

    fn old_edge(&mut self, arrow: &Arrow, element: Element<'a>) -> String {
        let Job { old, new, .. } = self.job;
        let (stored, is_reversed) = self.stored_ends[&arrow.id];
        let ends =
            |it: &Arrow| if is_reversed { [it.target, it.source] } else { [it.source, it.target] };
        for (side, name) in ["source", "target"].into_iter().enumerate() {
            let end = ends(arrow)[side];
            // An edge that ends on the ring around its state stays there while both do.
            let is_on_ring = old.arrow(arrow.id).is_some_and(|it| ends(it)[side] == end)
                && [end, stored[side]].iter().all(|&it| old.node(it) == new.node(it));
            let end = if is_on_ring { stored[side] } else { end };
            let id = self.file_id(end);
            self.splices.set(element, name, &id);
            if end != stored[side] {
                self.splices.unset(element, &format!("{name}port"));
            }
        }
        let is_blank = self.written.vocabulary == Vocabulary::Desktop
            && old.arrow(arrow.id) != Some(arrow)
            && desktop::give_edge_realizer(element, &mut self.splices);
        self.written.edges.push(WrittenEdge { id: arrow.id, is_blank, is_reversed });
        self.splices.take(element.span())
    }

    fn new_edge(&mut self, arrow: &Arrow, indent: &str) -> String {
        self.written.edges.push(WrittenEdge { id: arrow.id, is_blank: true, is_reversed: false });
        let [source, target] = [arrow.source, arrow.target].map(|it| quote(&self.file_id(it)));
        let start = format!(
            "<edge id=\"{}\" source=\"{source}\" target=\"{target}\">",
            quote(self.edge_ids.get(&arrow.id).map_or(arrow.id.as_str(), String::as_str))
        );
        let mut children = Vec::new();
        if self.written.vocabulary == Vocabulary::Desktop {
            let data = desktop::edge_data(&mut self.splices);
            children.push(self.splices.place(&data, &format!("{indent}  ")));
        }
        self.enclose(&start, children, "</edge>", indent)
    }
}
