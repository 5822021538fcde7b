//! The figures and lines of a file, independent of its vocabulary and before a dialect interprets
//! them.

use harelkit_diagram::{Font, text_size};
use harelkit_model::{
    Arrow, ArrowKind, Color, Diagnostic, LabelPlace, Node, NodeKind, Settings, TextPlace,
    TextStyle, Tip,
};
use kurbo::{Point, Size, Vec2};

use super::elements::{EdgeElement, GraphElements, NodeElement};

/// Its figures and lines have the indices of the [`GraphElements`]'s nodes and edges.
#[derive(Default)]
pub(super) struct Drawing {
    /// As far as the drawing itself and its dialect give them.
    pub(super) settings: Settings,
    pub(super) is_cyberiada_ml: bool,
    pub(super) figures: Vec<Figure>,
    pub(super) lines: Vec<Line>,
    pub(super) diagnostics: Vec<Diagnostic>,
}

/// What a node's template says about it, beyond its outline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Symbol {
    /// A BPMN start event.
    Start,
    /// A BPMN end event.
    End,
    /// A UML note or an annotation.
    Comment,
    Picture,
    /// A box with a compartment under its name.
    Entity,
}

/// A node. At first it is a state, whose name is its first label and whose body is the others.
pub(super) struct Figure {
    pub(super) node: Node,
    pub(super) symbol: Option<Symbol>,
    /// The user property, if any, that flags it as initial or final.
    pub(super) flag: Option<(NodeKind, String)>,
    pub(super) parent: Option<usize>,
    pub(super) has_children: bool,
    /// The file says what it stands for, so that is not guessed.
    pub(super) is_settled: bool,
    /// Indices of lines, as is `outgoing`.
    pub(super) incoming: Vec<usize>,
    pub(super) outgoing: Vec<usize>,
}

/// Where a file puts the label of an edge.
#[derive(Clone, Copy, Debug)]
pub(super) enum Spot {
    /// Its centre, from where the line leaves the outline of its source.
    FromStart(Vec2),
    /// Its centre.
    At(Point),
    /// Beside a straight piece of the line, by a gap whose sign picks the side.
    OnSegment { index: usize, ratio: f64, from_target: bool, gap: f64 },
}

pub(super) struct Label<Place> {
    /// Not empty, and without white space around it or at the ends of its lines.
    pub(super) text: String,
    pub(super) style: TextStyle,
    pub(super) place: Option<Place>,
}

/// An edge.
pub(super) struct Line {
    pub(super) arrow: Arrow,
    /// Indices of figures, as is `target`.
    pub(super) source: usize,
    pub(super) target: usize,
    /// Until they are placed, and become the arrow's label and captions.
    pub(super) labels: Vec<Label<Spot>>,
}

impl<Place> Label<Place> {
    /// `None` for a blank text.
    pub(super) fn new(text: &str, style: TextStyle, place: Option<Place>) -> Option<Self> {
        // Pasted text brings its `\r`, as `&#13;`, and marks that cannot be seen.
        let text =
            text.replace("\r\n", "\n").replace('\r', "\n").replace(['\u{feff}', '\u{200b}'], "");
        let text = text.trim().lines().map(str::trim_end).collect::<Vec<_>>().join("\n");
        (!text.is_empty()).then_some(Self { text, style, place })
    }

    pub(super) fn size(&self) -> Size {
        text_size(&self.text, Font::of(&self.style))
    }

    pub(super) fn plain(text: &str) -> Option<Self> {
        Self::new(text, TextStyle::default(), None)
    }
}

impl Figure {
    pub(super) fn blank(element: &NodeElement<'_>) -> Self {
        Self {
            node: Node::new(element.id, NodeKind::State, ""),
            symbol: None,
            flag: None,
            parent: element.parent,
            has_children: false,
            is_settled: false,
            incoming: Vec::new(),
            outgoing: Vec::new(),
        }
    }

    pub(super) fn set_labels(&mut self, labels: impl IntoIterator<Item = Label<TextPlace>>) {
        let mut labels = labels.into_iter();
        let Some(name) = labels.next() else { return };
        self.node.name = name.text;
        self.node.style.text = name.style;
        self.node.style.name_place = name.place;
        let body: Vec<_> = labels.collect();
        if let Some(first) = body.first() {
            self.node.style.body_place = first.place;
            self.node.style.body_size = first.style.size.filter(|&it| Some(it) != name.style.size);
        }
        self.node.body = body.into_iter().map(|it| it.text).collect::<Vec<_>>().join("\n");
    }

    /// Keeps so many lines of the name, and moves the rest to the beginning of the body.
    pub(super) fn split_name(&mut self, lines: usize) {
        let node = &mut self.node;
        let end: usize = node.name.split_inclusive('\n').take(lines).map(str::len).sum();
        let rest = node.name.split_off(end);
        node.name.truncate(node.name.trim_end().len());
        if !rest.is_empty() {
            node.body = format!("{rest}\n{}", node.body).trim().to_owned();
            node.style.body_place = None;
        }
    }

    pub(super) fn is_connected(&self) -> bool {
        !(self.incoming.is_empty() && self.outgoing.is_empty())
    }

    /// Whether it is a simple node that lines only leave.
    pub(super) fn is_origin(&self) -> bool {
        !self.has_children && self.incoming.is_empty() && !self.outgoing.is_empty()
    }

    /// Whether it is a simple node that lines only reach.
    pub(super) fn is_dead_end(&self) -> bool {
        !self.has_children && self.outgoing.is_empty() && !self.incoming.is_empty()
    }

    pub(super) fn is_frameless(&self) -> bool {
        let style = &self.node.style;
        [style.fill, style.border.color] == [Some(Color::TRANSPARENT); 2]
    }
}

impl Line {
    pub(super) fn blank(edge: &EdgeElement<'_>, graph_elements: &GraphElements<'_>) -> Self {
        let [source, target] = [edge.source, edge.target].map(|end| graph_elements.nodes[end].id);
        let arrow = Arrow::new(edge.id, source, target, "");
        Self { arrow, source: edge.source, target: edge.target, labels: Vec::new() }
    }

    /// Whether it has an arrowhead at the source, and at the target.
    pub(super) fn heads(&self) -> (bool, bool) {
        let is_head = |tip| matches!(tip, Tip::Filled | Tip::Hollow | Tip::Open);
        let style = &self.arrow.style;
        (style.source_tip.is_some_and(is_head), style.target_tip != Some(Tip::None))
    }

    /// Swaps its ends and keeps its course. Its tips move with `source` and `target`.
    pub(super) fn reverse(&mut self) {
        let arrow = &mut self.arrow;
        std::mem::swap(&mut self.source, &mut self.target);
        std::mem::swap(&mut arrow.source, &mut arrow.target);
        std::mem::swap(&mut arrow.route.source_offset, &mut arrow.route.target_offset);
        arrow.route.bends.reverse();
        let captions = arrow.captions.iter_mut().map(|caption| &mut caption.place);
        for LabelPlace { along, .. } in arrow.label_place.iter_mut().chain(captions) {
            *along = 1.0 - *along;
        }
    }
}

impl Drawing {
    /// Brings up to date what each figure knows of its parent, children and lines.
    pub(super) fn connect(&mut self) {
        for index in 0..self.figures.len() {
            if let Some(parent) = self.figures[index].parent {
                self.figures[index].node.parent = Some(self.figures[parent].node.id);
                self.figures[parent].has_children = true;
            }
            self.figures[index].incoming.clear();
            self.figures[index].outgoing.clear();
        }
        for (index, line) in self.lines.iter().enumerate() {
            if line.arrow.kind != ArrowKind::Link {
                self.figures[line.source].outgoing.push(index);
                self.figures[line.target].incoming.push(index);
            }
        }
    }

    /// The figure's parent, then that one's parent, and so on.
    pub(super) fn ancestors(&self, figure: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.figures[figure].parent, |&outer| self.figures[outer].parent)
    }

    pub(super) fn is_inside(&self, inner: usize, outer: usize) -> bool {
        self.ancestors(inner).any(|it| it == outer)
    }
}
