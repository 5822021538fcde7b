//! Decides how each node of one diagram is spelled, and in which block each arrow is written.

use std::collections::{HashMap, HashSet};

use harelkit_import::plantuml::names;
use harelkit_model::{Arrow, ArrowId, ArrowKind, Document, Node, NodeId, NodeKind, Tree};

use super::alias;

/// The node whose block it is. The top level is the diagram's frame, or `None` without one.
pub(super) type Block = Option<NodeId>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spelling {
    /// On a line of its own, with an alias.
    Declared,
    /// `[*]`, `[H]` or `[H*]`.
    Symbol,
    /// A region between `--` lines.
    Divided,
    /// `note right of`, which also stands for the link to that state.
    Beside,
}

pub(super) struct Plan<'a> {
    pub(super) document: &'a Document,
    pub(super) tree: &'a Tree<'a>,
    pub(super) root: Block,
    pub(super) nodes: Vec<&'a Node>,
    pub(super) arrows: Vec<&'a Arrow>,
    /// The arrows of each block. They follow its declarations, and so those of their ends.
    pub(super) arrows_in: HashMap<Block, Vec<&'a Arrow>>,
    /// The links of the notes that are spelled [`Spelling::Beside`] each state.
    pub(super) notes_beside: HashMap<NodeId, Vec<&'a Arrow>>,
    blocks: HashMap<ArrowId, Block>,
    touching: HashMap<NodeId, Vec<&'a Arrow>>,
    spellings: HashMap<NodeId, Spelling>,
    /// The id that each node has when the text is read again. For a declared one, its alias.
    ids: HashMap<NodeId, String>,
}

impl<'a> Plan<'a> {
    pub(super) fn new(
        document: &'a Document,
        tree: &'a Tree<'a>,
        root: Block,
        arrows: Vec<&'a Arrow>,
    ) -> Self {
        let mut plan = Self {
            document,
            tree,
            root,
            nodes: tree.descendants(root).collect(),
            arrows,
            arrows_in: HashMap::new(),
            notes_beside: HashMap::new(),
            blocks: HashMap::new(),
            touching: HashMap::new(),
            spellings: HashMap::new(),
            ids: HashMap::new(),
        };
        plan.choose_blocks();
        plan.choose_symbols();
        plan.divide_regions();
        plan.put_notes_beside();
        plan.name_nodes();
        plan
    }

    pub(super) fn spelling(&self, id: NodeId) -> Spelling {
        self.spellings.get(&id).copied().unwrap_or(Spelling::Declared)
    }

    /// Empty for the diagram's frame.
    pub(super) fn id(&self, id: NodeId) -> &str {
        self.ids.get(&id).map_or("", String::as_str)
    }

    pub(super) fn children(&self, id: NodeId) -> &[&'a Node] {
        self.tree.children(Some(id))
    }

    /// Whether it can be a note of PlantUML's, which holds nothing but its text.
    pub(super) fn is_note(&self, id: NodeId) -> bool {
        let node = &self.document[id];
        // StateSmith looks for the mark among the states.
        node.kind == NodeKind::Note
            && !node.is_history_mark()
            && node.body.is_empty()
            && self.children(id).is_empty()
    }

    /// PlantUML takes an entry or exit point only on the border of a state.
    pub(super) fn stereotype(&self, node: &Node) -> Option<&'static str> {
        let is_point = matches!(node.kind, NodeKind::EntryPoint | NodeKind::ExitPoint);
        let has_border = node.parent != self.root
            && node.parent.is_some_and(|it| self.spelling(it) == Spelling::Declared);
        names::stereotype(node.kind)
            .filter(|_| self.children(node.id).is_empty() && (has_border || !is_point))
    }

    pub(super) fn has_dividers(&self) -> bool {
        self.spellings.values().any(|it| *it == Spelling::Divided)
    }

    fn touching(&self, id: NodeId) -> &[&'a Arrow] {
        self.touching.get(&id).map_or(&[], Vec::as_slice)
    }

    /// The block and those around it.
    fn outwards(&self, block: Block) -> impl Iterator<Item = Block> {
        std::iter::successors(Some(block), |block| block.map(|it| self.document[it].parent))
    }

    fn around_both(&self, one: Block, other: Block) -> Block {
        let around: Vec<Block> = self.outwards(one).collect();
        self.outwards(other).find(|it| around.contains(it)).flatten()
    }

    /// An arrow goes in the innermost block around its ends. Inner blocks are written first, so it
    /// goes further out if an arrow that is tried before it does.
    fn choose_blocks(&mut self) {
        let mut latest: HashMap<(Block, bool), Block> = HashMap::new();
        for &arrow in &self.arrows {
            let source = &self.document[arrow.source];
            let mut block = self.around_both(source.parent, self.document[arrow.target].parent);
            if arrow.kind != ArrowKind::Link {
                let competing = match source.kind {
                    NodeKind::Initial => (source.parent, true),
                    NodeKind::ParentAlias => (source.parent, false),
                    _ => (Some(source.id), false),
                };
                block = latest.get(&competing).map_or(block, |&it| self.around_both(it, block));
                latest.insert(competing, block);
            }
            self.blocks.insert(arrow.id, block);
            self.arrows_in.entry(block).or_default().push(arrow);
            for end in [arrow.source, arrow.target] {
                self.touching.entry(end).or_default().push(arrow);
            }
        }
    }

    fn is_blank(node: &Node) -> bool {
        node.name.is_empty() && node.body.is_empty() && !node.starts
    }

    /// A block has one of each symbol, and only where an arrow mentions it.
    fn choose_symbols(&mut self) {
        let mut used = HashSet::new();
        for &node in &self.nodes {
            let arrows = self.touching(node.id);
            let is_local = || arrows.iter().all(|it| self.blocks[&it.id] == node.parent);
            let fits = match (node.kind, node.parent.map(|it| self.document[it].kind)) {
                (NodeKind::Initial, _) => {
                    is_local() && arrows.iter().all(|it| it.target != node.id)
                }
                (NodeKind::Final, _) => is_local() && arrows.iter().all(|it| it.source != node.id),
                (kind, Some(NodeKind::State | NodeKind::Parallel)) => kind.is_history(),
                _ => false,
            };
            let is_plain = Self::is_blank(node) && self.children(node.id).is_empty();
            if fits && is_plain && !arrows.is_empty() && used.insert((node.parent, node.kind)) {
                self.spellings.insert(node.id, Spelling::Symbol);
            }
        }
    }

    /// The blocks in which PlantUML would refuse or misdraw an arrow if they had `--` lines. In a
    /// region but the first, it only lets a line mention that region's own children.
    fn undividable(&self) -> HashSet<Block> {
        let mut blocks: HashSet<Block> = self.arrows_in.keys().copied().collect();
        for arrow in &self.arrows {
            let block = self.blocks[&arrow.id];
            for end in [arrow.source, arrow.target].map(|it| &self.document[it]) {
                let is_suffix = end.kind.is_history() && self.spelling(end.id) == Spelling::Symbol;
                let mentioned =
                    if is_suffix && end.parent != block { end.parent } else { Some(end.id) };
                let mut passed = self.outwards(mentioned).take_while(|it| *it != block).flatten();
                let regions = passed
                    .by_ref()
                    .map(|it| &self.document[it])
                    .filter(|it| it.kind == NodeKind::Region);
                blocks.extend(regions.map(|it| it.parent));
                if let Some(region) = block.map(|it| &self.document[it])
                    && region.kind == NodeKind::Region
                    && mentioned.is_some_and(|it| self.document[it].parent != block)
                    && self.tree.children(region.parent)[0].id != region.id
                {
                    blocks.insert(region.parent);
                }
            }
        }
        blocks
    }

    fn divide_regions(&mut self) {
        let undividable = self.undividable();
        let states =
            self.nodes.iter().filter(|it| it.kind != NodeKind::Region).map(|it| Some(it.id));
        for block in states.chain([self.root]).filter(|it| !undividable.contains(it)) {
            let children = self.tree.children(block).iter();
            let regions: Vec<_> =
                children.filter(|it| self.spelling(it.id) != Spelling::Symbol).collect();
            if regions.len() > 1
                && regions.iter().all(|it| it.kind == NodeKind::Region && Self::is_blank(it))
            {
                self.spellings.extend(regions.iter().map(|it| (it.id, Spelling::Divided)));
            }
        }
    }

    fn put_notes_beside(&mut self) {
        for &note in &self.nodes {
            if let &[link] = self.touching(note.id)
                && self.is_note(note.id)
                && !note.name.is_empty()
                && (link.kind, link.source, link.label.as_str()) == (ArrowKind::Link, note.id, "")
                && self.document[link.target].parent == note.parent
                && self.spelling(link.target) == Spelling::Declared
                && !self.is_note(link.target)
            {
                self.spellings.insert(note.id, Spelling::Beside);
                self.notes_beside.entry(link.target).or_default().push(link);
            }
        }
    }

    fn name_nodes(&mut self) {
        let declared =
            self.nodes.iter().copied().filter(|it| self.spelling(it.id) == Spelling::Declared);
        self.ids = alias::assign(self.document, &declared.collect::<Vec<_>>());
        let mut region_counts: HashMap<Block, usize> = HashMap::new();
        for &node in &self.nodes {
            let owner = node.parent.map_or("", |it| self.id(it));
            let id = match self.spelling(node.id) {
                Spelling::Symbol => names::symbol(owner, node.kind),
                Spelling::Divided => {
                    let count = region_counts.entry(node.parent).or_default();
                    *count += 1;
                    names::region(owner, *count)
                }
                Spelling::Declared | Spelling::Beside => continue,
            };
            self.ids.insert(node.id, id);
        }
        for (&state, links) in &self.notes_beside {
            for (index, link) in links.iter().enumerate() {
                let id = names::note(self.id(state), index + 1);
                self.ids.insert(link.source, id);
            }
        }
    }
}
