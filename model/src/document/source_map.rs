//! Where each part of a document stands in the text that it was read from.
//!
//! Offsets count bytes of the decoded text, in which every line ends with `\n`.

use std::ops::Range;

use super::{Element, NodeId};

pub type Span = Range<usize>;

/// Empty for a format whose reader does not make one.
#[derive(Clone, Debug, Default)]
pub struct SourceMap {
    /// In the order of their starts. One inside a block comes after the one that has the block.
    pub statements: Vec<Statement>,
    /// Where the statements of the top level go.
    pub top_level: Span,
    /// Where a comment about the whole file goes.
    pub comment_place: usize,
    /// The declarations of the variables, in a format that has syntax for them.
    pub variables: Option<Span>,
}

/// A piece of text that says something about one element. Several can share their text, as the
/// edges of `a -> b -> c` do.
#[derive(Clone, Debug)]
pub struct Statement {
    pub element: Element,
    pub role: Role,
    /// All of it, with its block.
    pub span: Span,
    /// The node's name or the arrow's label, with any quotes.
    pub text: Option<Span>,
    /// The part that changes when a label comes or goes, such as ` : push`. It may be empty.
    pub tail: Option<Span>,
    pub mentions: Vec<Mention>,
    pub block: Option<Block>,
    /// Whether it is a part of another statement, such as an attribute, and has no line of its own.
    pub is_inline: bool,
    /// Whether it comes from an include or a macro. Its span is then that of the call.
    pub is_generated: bool,
    /// Whether it says more than a document holds, so that writing it anew would lose something.
    pub has_extras: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Role {
    /// Declares a node or an arrow.
    Declaration,
    /// Gives a node these lines of its body.
    Body(String),
    /// Goes wherever the element's declaration goes, as a note on an arrow does.
    Attachment,
    /// Has no meaning for the machine, but must not outlive the nodes that it mentions.
    Reference,
}

/// A place that names a node.
#[derive(Clone, Debug)]
pub struct Mention {
    pub node: NodeId,
    pub span: Span,
    pub kind: MentionKind,
    /// Whether its meaning depends on the block that it is in, as that of `[*]` does.
    pub is_symbol: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MentionKind {
    Source,
    Target,
    Other,
}

/// Where the statements inside a node go.
#[derive(Clone, Debug)]
pub struct Block {
    pub inside: Span,
    /// Set if the node has no block yet: what would open and close one, in place of `inside`.
    pub brackets: Option<[String; 2]>,
}

impl Statement {
    pub fn new(element: impl Into<Element>, role: Role, span: Span) -> Self {
        Self {
            element: element.into(),
            role,
            span,
            text: None,
            tail: None,
            mentions: Vec::new(),
            block: None,
            is_inline: false,
            is_generated: false,
            has_extras: false,
        }
    }

    /// All of it that comes before the inside of its block.
    pub fn head(&self) -> Span {
        self.span.start..self.inside().map_or(self.span.end, |it| it.start)
    }

    /// The inside of the block that is written, if there is one.
    pub fn inside(&self) -> Option<Span> {
        self.block.as_ref().filter(|it| it.brackets.is_none()).map(|it| it.inside.clone())
    }

    /// The same statement in a text that has `by` more bytes before it.
    #[must_use]
    pub fn shifted(mut self, by: usize) -> Self {
        let spans = [&mut self.span].into_iter().chain(&mut self.text).chain(&mut self.tail);
        let spans = spans.chain(self.mentions.iter_mut().map(|it| &mut it.span));
        for span in spans.chain(self.block.iter_mut().map(|it| &mut it.inside)) {
            *span = span.start + by..span.end + by;
        }
        self
    }
}

impl Mention {
    pub fn new(node: NodeId, span: Span, kind: MentionKind) -> Self {
        Self { node, span, kind, is_symbol: false }
    }
}

impl Block {
    pub fn written(inside: Span) -> Self {
        Self { inside, brackets: None }
    }

    pub fn missing(instead_of: Span, open: &str, close: &str) -> Self {
        Self { inside: instead_of, brackets: Some([open, close].map(str::to_owned)) }
    }
}

impl SourceMap {
    /// The element whose statement is the innermost around an offset.
    pub fn element_at(&self, offset: usize) -> Option<Element> {
        let before =
            &self.statements[..self.statements.partition_point(|it| it.span.start <= offset)];
        let around = before.iter().filter(|it| offset <= it.span.end && it.role != Role::Reference);
        around.min_by_key(|it| it.span.len()).map(|it| it.element)
    }
}
