//! Notes where each statement of a diagram is, for the source map.

use harelkit_model::label::offset_in;
use harelkit_model::source_map::{Block, Mention, MentionKind, Role, SourceMap, Span, Statement};
use harelkit_model::{Arrow, NodeId};

#[derive(Default)]
pub(super) struct Mapping<'a> {
    text: &'a str,
    pub(super) map: SourceMap,
    /// For each open block, the indices of its state's statement and its current region's.
    open: Vec<(usize, Option<usize>)>,
    last_declaration: usize,
    /// That of the statement that is being read.
    pub(super) span: Span,
}

impl<'a> Mapping<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self {
            text,
            map: SourceMap { top_level: 0..text.len(), ..SourceMap::default() },
            ..Self::default()
        }
    }

    fn place(&self, part: &str) -> Span {
        offset_in(self.text, part)..offset_in(self.text, part) + part.len()
    }

    fn mention(&self, node: NodeId, written: &str, kind: MentionKind) -> Mention {
        Mention { is_symbol: written == "[*]", ..Mention::new(node, self.place(written), kind) }
    }

    /// `name` is the text that names the state, and `body` what the statement adds to its body.
    pub(super) fn state(&mut self, node: NodeId, id: &str, name: Option<&str>, body: Option<&str>) {
        let role = body.map_or(Role::Declaration, |it| Role::Body(it.to_owned()));
        let mut statement = Statement::new(node, role, self.span.clone());
        statement.mentions.push(self.mention(node, id, MentionKind::Other));
        statement.text = name.map(|it| self.place(it));
        let written = &self.text[self.span.clone()];
        statement.has_extras = written.contains(":::");
        if written.starts_with("state")
            && !written.ends_with(">>")
            && self.place(id).end == self.span.end
        {
            statement.block = Some(Block::missing(self.span.end..self.span.end, " {", "}"));
        }
        self.last_declaration = self.map.statements.len();
        self.map.statements.push(statement);
    }

    pub(super) fn arrow(
        &mut self,
        arrow: &Arrow,
        [source, target]: [&str; 2],
        label: Option<&str>,
    ) {
        let mut statement = Statement::new(arrow.id, Role::Declaration, self.span.clone());
        statement.mentions = vec![
            self.mention(arrow.source, source, MentionKind::Source),
            self.mention(arrow.target, target, MentionKind::Target),
        ];
        statement.text = label.map(|it| self.place(it)).filter(|it| it.end <= self.span.end);
        let tail = self.place(target).end..self.span.end;
        statement.has_extras = self.text[self.span.clone()].contains(":::");
        statement.tail =
            Some(tail).filter(|it| it.start <= it.end && !self.text[it.clone()].starts_with(":::"));
        self.map.statements.push(statement);
    }

    /// A note, or with a `role` of body the note that stands for a state's body.
    pub(super) fn note(&mut self, node: NodeId, role: Role, state: Option<&str>) {
        let mut statement = Statement::new(node, role, self.span.clone());
        statement
            .mentions
            .extend(state.map(|it| self.mention(NodeId::new(it), it, MentionKind::Other)));
        self.map.statements.push(statement);
    }

    /// Each state in a `class`, `style` or `click` line. One of a list goes with a comma.
    pub(super) fn styling(&mut self, line: &str) {
        let Some((word, rest)) = line.split_once(' ') else { return };
        let list = match word {
            "class" => rest.trim().rsplit_once(' '),
            "style" | "click" => rest.trim().split_once(' '),
            _ => None,
        };
        let ids: Vec<&str> =
            list.into_iter().flat_map(|it| it.0.split(',')).map(str::trim).collect();
        for (index, id) in ids.iter().enumerate() {
            let span = match (index.checked_sub(1), ids.get(index + 1)) {
                (_, Some(next)) => self.place(id).start..self.place(next).start,
                (Some(before), None) => self.place(ids[before]).end..self.place(id).end,
                (None, None) => self.span.clone(),
            };
            let mentions = vec![self.mention(NodeId::new(id), id, MentionKind::Other)];
            let statement = Statement::new(NodeId::new(id), Role::Reference, span);
            self.map.statements.push(Statement { mentions, is_inline: ids.len() > 1, ..statement });
        }
    }

    pub(super) fn open_block(&mut self) {
        let (index, start) = (self.last_declaration, self.span.end);
        if let Some(statement) = self.map.statements.get_mut(index) {
            (statement.block, statement.span.end) = (Some(Block::written(start..start)), start);
            self.open.push((index, None));
        }
    }

    /// The first of a block has no divider before it.
    pub(super) fn next_region(&mut self, id: NodeId) {
        let Some((state, last)) = self.open.pop() else { return };
        let head = if last.is_some() { self.span.clone() } else { self.span.end..self.span.end };
        self.end(last, head.start..head.start);
        self.open.push((state, Some(self.map.statements.len())));
        let block = Some(Block::written(head.end..head.end));
        self.map
            .statements
            .push(Statement { block, ..Statement::new(id, Role::Declaration, head) });
    }

    pub(super) fn close_block(&mut self, closing: Span) {
        let Some((state, region)) = self.open.pop() else { return };
        self.end(region, closing.start..closing.start);
        self.end(Some(state), closing);
    }

    fn end(&mut self, index: Option<usize>, closing: Span) {
        let Some(statement) = index.map(|it| &mut self.map.statements[it]) else { return };
        statement.span.end = closing.end;
        statement.block.iter_mut().for_each(|it| it.inside.end = closing.start);
    }
}
