//! The figures and lines of a file from yEd or draw.io, before a dialect interprets them.

pub(crate) mod dialect;
pub(crate) mod placement;

use harelkit_diagram::{Font, text_size};
use harelkit_model::{
    Arrow, ArrowKind, Color, Diagnostic, LabelPlace, Node, NodeKind, Settings, TextPlace,
    TextStyle, Tip,
};
use kurbo::{Point, Size, Vec2};

/// Its figures and lines are in the order of the file.
#[derive(Default)]
pub(crate) struct Drawing {
    /// As far as the drawing itself and its dialect give them.
    pub(crate) settings: Settings,
    pub(crate) is_cyberiada_ml: bool,
    /// yEd draws nothing for some loops and edges.
    pub(crate) shows_every_line: bool,
    pub(crate) figures: Vec<Figure>,
    pub(crate) lines: Vec<Line>,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

/// What a node's template says about it, beyond its outline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Symbol {
    /// A BPMN start event, or UML's start shape.
    Start,
    /// A BPMN end event, or UML's end shape.
    End,
    /// A UML note or an annotation.
    Comment,
    Picture,
    /// A box with a compartment under its name.
    Entity,
}

/// A node. At first it is a state, whose name is its first label and whose body is the others.
pub(crate) struct Figure {
    pub(crate) node: Node,
    pub(crate) symbol: Option<Symbol>,
    /// The user property, if any, that flags it as initial or final.
    pub(crate) flag: Option<(NodeKind, String)>,
    pub(crate) parent: Option<usize>,
    pub(crate) has_children: bool,
    /// The file says what it stands for, so that is not guessed.
    pub(crate) is_settled: bool,
    /// Indices of lines, as is `outgoing`.
    pub(crate) incoming: Vec<usize>,
    pub(crate) outgoing: Vec<usize>,
}

/// Where a file puts the label of an edge.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Spot {
    /// Its centre, from where the line leaves the outline of its source.
    FromStart(Vec2),
    /// Its centre.
    At(Point),
    /// At a fraction of the line, then some way to its left, and then shifted.
    Along { along: f64, left: f64, shift: Vec2 },
    /// Beside a straight piece of the line, by a gap whose sign picks the side.
    OnSegment { index: usize, ratio: f64, from_target: bool, gap: f64 },
}

pub(crate) struct Label<Place> {
    /// Not empty, and without white space around it or at the ends of its lines.
    pub(crate) text: String,
    pub(crate) style: TextStyle,
    pub(crate) place: Option<Place>,
}

/// An edge.
pub(crate) struct Line {
    pub(crate) arrow: Arrow,
    /// Indices of figures, as is `target`.
    pub(crate) source: usize,
    pub(crate) target: usize,
    /// Until they are placed, and become the arrow's label and captions.
    pub(crate) labels: Vec<Label<Spot>>,
}

impl<Place> Label<Place> {
    /// `None` for a blank text.
    pub(crate) fn new(text: &str, style: TextStyle, place: Option<Place>) -> Option<Self> {
        // Pasted text brings its `\r`, as `&#13;`, and marks that cannot be seen.
        let text =
            text.replace("\r\n", "\n").replace('\r', "\n").replace(['\u{feff}', '\u{200b}'], "");
        let text = text.trim().lines().map(str::trim_end).collect::<Vec<_>>().join("\n");
        (!text.is_empty()).then_some(Self { text, style, place })
    }

    pub(crate) fn size(&self) -> Size {
        text_size(&self.text, Font::of(&self.style))
    }

    pub(crate) fn plain(text: &str) -> Option<Self> {
        Self::new(text, TextStyle::default(), None)
    }
}

impl Figure {
    pub(crate) fn new(node: Node, parent: Option<usize>) -> Self {
        Self {
            node,
            symbol: None,
            flag: None,
            parent,
            has_children: false,
            is_settled: false,
            incoming: Vec::new(),
            outgoing: Vec::new(),
        }
    }

    pub(crate) fn set_labels(&mut self, labels: impl IntoIterator<Item = Label<TextPlace>>) {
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
    pub(crate) fn split_name(&mut self, lines: usize) {
        let node = &mut self.node;
        let end: usize = node.name.split_inclusive('\n').take(lines).map(str::len).sum();
        let rest = node.name.split_off(end);
        node.name.truncate(node.name.trim_end().len());
        if !rest.is_empty() {
            node.body = format!("{rest}\n{}", node.body).trim().to_owned();
            node.style.body_place = None;
        }
    }

    pub(crate) fn is_connected(&self) -> bool {
        !(self.incoming.is_empty() && self.outgoing.is_empty())
    }

    /// Whether it is a simple node that lines only leave.
    pub(crate) fn is_origin(&self) -> bool {
        !self.has_children && self.incoming.is_empty() && !self.outgoing.is_empty()
    }

    /// Whether it is a simple node that lines only reach.
    pub(crate) fn is_dead_end(&self) -> bool {
        !self.has_children && self.outgoing.is_empty() && !self.incoming.is_empty()
    }

    pub(crate) fn is_frameless(&self) -> bool {
        let style = &self.node.style;
        [style.fill, style.border.color] == [Some(Color::TRANSPARENT); 2]
    }
}

impl Line {
    /// Whether it has an arrowhead at the source, and at the target.
    pub(crate) fn heads(&self) -> (bool, bool) {
        let is_head = |tip| matches!(tip, Tip::Filled | Tip::Hollow | Tip::Open);
        let style = &self.arrow.style;
        (style.source_tip.is_some_and(is_head), style.target_tip != Some(Tip::None))
    }

    /// Swaps its ends and keeps its course. Its tips move with `source` and `target`.
    pub(crate) fn reverse(&mut self) {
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
    pub(crate) fn connect(&mut self) {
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

    /// Adds the figures, lines and diagnostics of another drawing.
    pub(crate) fn append(&mut self, mut other: Self) {
        let first = self.figures.len();
        other.renumber(|it| it + first);
        self.figures.append(&mut other.figures);
        self.lines.append(&mut other.lines);
        self.diagnostics.append(&mut other.diagnostics);
        self.connect();
    }

    /// Removes figures that have neither lines nor children.
    pub(crate) fn remove_figures(&mut self, is_removed: &[bool]) {
        let kept = is_removed
            .iter()
            .scan(0, |next, &it| Some(std::mem::replace(next, *next + usize::from(!it))));
        let positions: Vec<usize> = kept.collect();
        self.renumber(|it| positions[it]);
        let mut is_removed = is_removed.iter();
        self.figures.retain(|_| is_removed.next() == Some(&false));
    }

    fn renumber(&mut self, position: impl Fn(usize) -> usize) {
        self.figures.iter_mut().for_each(|it| it.parent = it.parent.map(&position));
        self.lines
            .iter_mut()
            .for_each(|it| (it.source, it.target) = (position(it.source), position(it.target)));
    }

    /// The figure's parent, then that one's parent, and so on.
    pub(crate) fn ancestors(&self, figure: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.figures[figure].parent, |&outer| self.figures[outer].parent)
    }

    pub(crate) fn is_inside(&self, inner: usize, outer: usize) -> bool {
        self.ancestors(inner).any(|it| it == outer)
    }
}
