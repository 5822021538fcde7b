//! Notes where each state and transition is, for the source map.

use harelkit_model::source_map::{Block, Mention, MentionKind, Role, Span, Statement};
use harelkit_model::{ArrowId, NodeId};

use super::{OWN_NAMESPACE, Reader};
use crate::xml::Element;

/// From the white space before an attribute to its closing quote.
fn attribute_span(text: &str, element: Element<'_>, name: &str) -> Option<Span> {
    let (written, value) = element.attributes().find(|it| it.0 == name)?;
    let start = text[..value.span.start].rfind(written)?;
    Some(text[..start].trim_end().len()..value.span.end + 1)
}

impl<'a> Reader<'a> {
    /// The ids in an attribute that is a list of them.
    fn mentions(&self, element: Element<'a>, attribute: &str, kind: MentionKind) -> Vec<Mention> {
        let Some((_, value)) = element.attributes().find(|it| it.0 == attribute) else {
            return Vec::new();
        };
        let mention = |word: &str| {
            let node = self.states[*self.by_id.get(word)?].node?;
            let start = harelkit_model::label::offset_in(self.text, word);
            Some(Mention::new(node, start..start + word.len(), kind))
        };
        self.text[value.span].split_whitespace().filter_map(mention).collect()
    }

    pub(super) fn map_state(&mut self, state: usize) {
        let element = self.states[state].element;
        let span = element.span();
        let Some(node) = self.states[state].node else {
            let inside = element.content_span().unwrap_or(span.end..span.end);
            // Without a data model, one would start on the line after the root's tag.
            let none = inside.start..inside.start;
            let before = |it: Span| self.text[..it.start].trim_end().len()..it.end;
            self.parts.map.variables =
                Some(element.child("datamodel").map_or(none, |it| before(it.span())));
            (self.parts.map.comment_place, self.parts.map.top_level) = (inside.end, inside);
            return;
        };
        let closing = format!("</{}>", element.written_name());
        let empty_end = self.text[..span.end - "/>".len()].trim_end().len()..span.end;
        let mut statement = Statement::new(node, Role::Declaration, span);
        statement.block = Some(
            element
                .content_span()
                .map_or_else(|| Block::missing(empty_end, ">", &closing), Block::written),
        );
        statement.mentions = self.mentions(element, "id", MentionKind::Other);
        statement.mentions.retain(|it| it.node == node);
        statement.text =
            element.attributes().find(|it| it.0.ends_with(":name")).map(|it| it.1.span);
        let is_read =
            |name: &str| ["id", "initial", "type"].contains(&name) || name.starts_with("harel:");
        statement.has_extras = !element.attributes().all(|it| is_read(it.0));
        self.parts.map.statements.push(statement);
    }

    /// `lines` are those that the element has added to the node's body.
    pub(super) fn map_body(&mut self, node: NodeId, element: Element<'a>, lines: &[String]) {
        if !lines.is_empty() {
            let statement = Statement::new(node, Role::Body(lines.join("\n")), element.span());
            self.parts.map.statements.push(statement);
        }
    }

    pub(super) fn map_transition(&mut self, arrow: ArrowId, element: Element<'a>) {
        let mut statement = Statement::new(arrow, Role::Declaration, element.span());
        statement.mentions = self.mentions(element, "target", MentionKind::Target);
        let is_foreign =
            |it: Element<'a>| self.tag(it).is_empty() && it.namespace() != OWN_NAMESPACE;
        statement.has_extras = element.descendants().any(is_foreign)
            || element.attributes().any(|it| it.0.contains(':'));
        self.parts.map.statements.push(statement);
    }

    /// A transition that is not read, and goes with its target all the same.
    pub(super) fn map_unread(&mut self, element: Element<'a>) {
        let mentions = self.mentions(element, "target", MentionKind::Other);
        if let Some(node) = mentions.first().map(|it| it.node) {
            self.parts.map.statements.push(Statement {
                mentions,
                ..Statement::new(node, Role::Reference, element.span())
            });
        }
    }

    /// The arrow of an `<initial>`, or else of the `initial` attribute, which may be missing.
    pub(super) fn map_initial(&mut self, arrow: ArrowId, state: Element<'a>) {
        let mut statement;
        if let Some(initial) = state.child("initial") {
            statement = Statement::new(arrow, Role::Declaration, initial.span());
            let transition = initial.child("transition");
            statement.mentions.extend(
                transition
                    .into_iter()
                    .flat_map(|it| self.mentions(it, "target", MentionKind::Target)),
            );
        } else {
            let after_name = state.span().start + 1 + state.written_name().len();
            let end = state.attributes().last().map_or(after_name, |it| it.1.span.end + 1);
            let span = attribute_span(self.text, state, "initial").unwrap_or(end..end);
            statement =
                Statement { is_inline: true, ..Statement::new(arrow, Role::Declaration, span) };
            statement.mentions = self.mentions(state, "initial", MentionKind::Target);
        }
        self.parts.map.statements.push(statement);
    }
}
