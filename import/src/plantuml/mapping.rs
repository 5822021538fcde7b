//! Notes where each statement of a diagram is, for the source map.

use harelkit_model::source_map::{Block, Mention, MentionKind, Role, Span, Statement};
use harelkit_model::{ArrowId, Element, NodeId};

use super::lines::Position;
use super::statement::{Connection, Declaration, End, Parts};

#[derive(Default)]
pub(super) struct Mapping {
    pub(super) statements: Vec<Statement>,
    /// For each open block, the indices of its state's statement and its current region's.
    open: Vec<(Option<usize>, Option<usize>)>,
    /// That of the line that is being read.
    pub(super) position: Position,
}

impl Mapping {
    /// `names` are the nodes that the line names, in the order of [`Parts::names`].
    pub(super) fn add(
        &mut self,
        element: impl Into<Element>,
        role: Role,
        names: &[NodeId],
        parts: &Parts,
    ) -> &mut Statement {
        let position = &self.position;
        let mut statement = Statement::new(element, role, position.span.clone());
        statement.is_generated = position.is_generated;
        for (&node, name) in names.iter().zip(&parts.names) {
            let of_call = position.is_generated.then(|| position.span.clone());
            let span = position.locate(name).or(of_call);
            statement.mentions.extend(span.map(|it| Mention::new(node, it, MentionKind::Other)));
        }
        self.statements.push_mut(statement)
    }

    /// `body` is what its description says, and `region` the first of its block.
    pub(super) fn declaration(
        &mut self,
        id: NodeId,
        state: &Declaration,
        body: Option<String>,
        region: Option<NodeId>,
    ) {
        let (index, position) = (self.statements.len(), self.position.clone());
        let statement = self.add(id, Role::Declaration, &[id], &state.parts);
        statement.text = state.parts.quoted.as_ref().and_then(|it| position.locate(it));
        statement.has_extras = state.has_hyperlink || !state.tags.is_empty();
        let tail = position.locate(&state.parts.tail);
        if state.opens {
            statement.block = Some(Block::written(position.span.end..position.span.end));
            self.open_block(Some(index), region, position.span.end);
        } else if body.is_none() {
            statement.block = tail.clone().map(|it| Block::missing(it, " {", "}"));
        }
        if let Some((body, tail)) = body.zip(tail) {
            self.statements
                .push(Statement { is_inline: true, ..Statement::new(id, Role::Body(body), tail) });
        }
    }

    /// `owners` are the parents of the ends, which `A[H]` names too.
    pub(super) fn arrow(
        &mut self,
        id: ArrowId,
        connection: &Connection,
        ends: [NodeId; 2],
        owners: [Option<NodeId>; 2],
    ) {
        let (parts, position) = (&connection.parts, self.position.clone());
        let statement = self.add(id, Role::Declaration, &ends, parts);
        statement.tail = position.locate(&parts.tail);
        statement.text = parts.after_colon.as_ref().and_then(|it| position.locate(it));
        statement.has_extras = connection.has_ornament;
        if statement.mentions.len() < 2 {
            return statement.mentions.clear();
        }
        let written =
            [(&connection.source, MentionKind::Source), (&connection.target, MentionKind::Target)];
        for (index, (end, kind)) in written.into_iter().enumerate() {
            let mention = &mut statement.mentions[index];
            (mention.kind, mention.is_symbol) = (kind, !matches!(end, End::Named(_)));
            if let (End::History { of: Some(_), deep }, Some(owner)) = (end, owners[index]) {
                let Span { start, end } = mention.span;
                let name =
                    start..end.saturating_sub(if *deep { "[H*]" } else { "[H]" }.len()).max(start);
                statement.mentions.push(Mention::new(owner, name, MentionKind::Other));
            }
        }
    }

    pub(super) fn open_block(
        &mut self,
        state: Option<usize>,
        region: Option<NodeId>,
        start: usize,
    ) {
        let region = region.map(|id| self.open_region(id, start..start));
        self.open.push((state, region));
    }

    /// `head` is the divider before it, which the first lacks.
    fn open_region(&mut self, id: NodeId, head: Span) -> usize {
        let block = Some(Block::written(head.end..head.end));
        let is_generated = self.position.is_generated;
        self.statements.push(Statement {
            block,
            is_generated,
            ..Statement::new(id, Role::Declaration, head)
        });
        self.statements.len() - 1
    }

    pub(super) fn divider(&mut self, next: Option<NodeId>) {
        let Some((state, region)) = self.open.pop() else { return };
        let span = self.position.span.clone();
        self.end(region, span.start..span.start);
        let region = next.map(|id| self.open_region(id, span));
        self.open.push((state, region));
    }

    /// A `}` too many leaves the top level open.
    pub(super) fn close_block(&mut self, closing: Span) {
        if let Some((state, region)) = self.open.pop_if(|it| it.0.is_some()) {
            self.end(region, closing.start..closing.start);
            self.end(state, closing);
        }
    }

    pub(super) fn finish(mut self, end: usize) -> Vec<Statement> {
        while let Some((state, region)) = self.open.pop() {
            [region, state].into_iter().for_each(|it| self.end(it, end..end));
        }
        self.statements
    }

    fn end(&mut self, index: Option<usize>, closing: Span) {
        let Some(statement) = index.map(|it| &mut self.statements[it]) else { return };
        if let Some(block) = statement.block.as_mut().filter(|it| it.inside.start <= closing.start)
        {
            (block.inside.end, statement.span.end) = (closing.start, closing.end);
        }
    }
}
