//! A text with its source map, indexed by element, and the lines around its statements.

use std::collections::HashMap;

use harelkit_model::source_map::{Mention, Role, SourceMap, Span, Statement};
use harelkit_model::{Element, NodeId};

/// An index into the statements of the map.
pub(super) type Index = usize;

pub(super) struct Indexed<'a> {
    pub(super) text: &'a str,
    pub(super) map: &'a SourceMap,
    /// What can start a comment.
    comment_starts: &'static [&'static str],
    by_element: HashMap<Element, Vec<Index>>,
    mentions: HashMap<NodeId, Vec<(Index, &'a Mention)>>,
    /// For each statement, the one whose block it is in.
    holders: Vec<Option<Index>>,
    /// The statements directly in each block.
    members: HashMap<Option<Index>, Vec<Index>>,
}

impl std::ops::Index<Index> for Indexed<'_> {
    type Output = Statement;

    fn index(&self, index: Index) -> &Statement {
        &self.map.statements[index]
    }
}

fn comment_starts(format: &str) -> &'static [&'static str] {
    match format {
        "plantuml" => &["'", "/'"],
        "mermaid" => &["%%"],
        "scxml" => &["<!--"],
        _ => &["//", "/*", "#"],
    }
}

impl<'a> Indexed<'a> {
    pub(super) fn new(format: &str, text: &'a str, map: &'a SourceMap) -> Self {
        let (by_element, mentions, holders, members) = Default::default();
        let comment_starts = comment_starts(format);
        let mut this = Self { text, map, comment_starts, by_element, mentions, holders, members };
        let mut open: Vec<(Index, Span)> = Vec::new();
        for (index, statement) in map.statements.iter().enumerate() {
            let Span { start, end } = statement.span;
            while open.pop_if(|it| it.1.end < start).is_some() {}
            let holder =
                open.iter().rfind(|it| it.1.start <= start && end <= it.1.end).map(|it| it.0);
            this.holders.push(holder);
            this.members.entry(holder).or_default().push(index);
            this.by_element.entry(statement.element).or_default().push(index);
            for mention in &statement.mentions {
                this.mentions.entry(mention.node).or_default().push((index, mention));
            }
            open.extend(
                statement.inside().filter(|_| !statement.is_generated).map(|it| (index, it)),
            );
        }
        this
    }

    pub(super) fn statements(&self, element: impl Into<Element>) -> &[Index] {
        self.by_element.get(&element.into()).map_or(&[], Vec::as_slice)
    }

    pub(super) fn with_role(&self, element: impl Into<Element>, role: &Role) -> Vec<Index> {
        self.statements(element).iter().copied().filter(|&it| self[it].role == *role).collect()
    }

    /// Of several, the one with a block, else the one with a text, else the first.
    pub(super) fn declaration(&self, element: impl Into<Element>) -> Option<Index> {
        let all = self
            .statements(element)
            .iter()
            .copied()
            .filter(|&it| self[it].role == Role::Declaration);
        all.min_by_key(|&it| {
            (self[it].inside().is_none(), self[it].text.is_none(), self[it].is_inline)
        })
    }

    /// Where a node's name is given, if that is not just how it is mentioned.
    pub(super) fn name(&self, node: NodeId) -> Option<(Index, Span)> {
        self.statements(node).iter().rev().find_map(|&it| Some((it, self[it].text.clone()?)))
    }

    pub(super) fn mentions(&self, node: NodeId) -> &[(Index, &'a Mention)] {
        self.mentions.get(&node).map_or(&[], Vec::as_slice)
    }

    /// How a node is mentioned, if there is a way that works in any block.
    pub(super) fn spelling(&self, node: NodeId) -> Option<&'a str> {
        let mut plain =
            self.mentions(node).iter().filter(|it| !it.1.is_symbol && !self[it.0].is_generated);
        plain.next().map(|it| &self.text[it.1.span.clone()])
    }

    pub(super) fn holder(&self, index: Index) -> Option<Index> {
        self.holders[index]
    }

    /// The node whose block a statement is in.
    pub(super) fn container(&self, index: Index) -> Option<NodeId> {
        match self[self.holder(index)?].element {
            Element::Node(id) => Some(id),
            Element::Arrow(_) => None,
        }
    }

    pub(super) fn members(&self, holder: Option<Index>) -> &[Index] {
        self.members.get(&holder).map_or(&[], Vec::as_slice)
    }

    /// The statements that have the very same text as this one, itself included.
    pub(super) fn sharing(&self, index: Index) -> Span {
        let (all, span) = (&self.map.statements, &self[index].span);
        let before = all[..index].iter().rev().take_while(|it| it.span == *span).count();
        index - before..index + all[index..].iter().take_while(|it| it.span == *span).count()
    }

    pub(super) fn line_start(&self, offset: usize) -> usize {
        self.text[..offset].rfind('\n').map_or(0, |it| it + 1)
    }

    fn next_line(&self, offset: usize) -> usize {
        self.text[offset..].find('\n').map_or(self.text.len(), |it| offset + it + 1)
    }

    /// That of the line in which an offset is.
    pub(super) fn indentation(&self, offset: usize) -> &'a str {
        let line = &self.text[self.line_start(offset)..];
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }

    /// A statement's span, which for a region takes in white space, without that.
    pub(super) fn trimmed(&self, index: Index) -> Span {
        let Span { start, end } = self[index].span;
        let end = start + self.text[start..end].trim_end().len();
        end - self.text[start..end].trim_start().len()..end
    }

    /// Whether a line, or the rest of one, is a comment that ends there.
    fn is_comment(&self, line: &str) -> bool {
        let ends = |&(open, close): &(&str, &str)| !line.starts_with(open) || line.ends_with(close);
        self.comment_starts.iter().any(|it| line.starts_with(it))
            && [("/*", "*/"), ("/'", "'/"), ("<!--", "-->")].iter().all(ends)
    }

    /// Whether a text has a comment of the user's, which would be lost with it.
    pub(super) fn has_comment(&self, text: &str) -> bool {
        let has = |start: &str| {
            text.match_indices(start).any(|(at, _)| {
                let is_in_string = text[..at].matches('"').count() % 2 == 1;
                !is_in_string && !text[at + start.len()..].trim_start().starts_with("harelkit")
            })
        };
        self.comment_starts.iter().filter(|it| it.len() > 1).any(|it| has(it))
    }

    /// Where the next line starts, if only a comment or a `;` is left of this one.
    fn line_end(&self, offset: usize) -> Option<usize> {
        let end = self.next_line(offset);
        let rest = self.text[offset..end].trim().trim_start_matches([';', ' ']);
        (rest.is_empty() || self.is_comment(rest)).then_some(end)
    }

    fn starts_line(&self, offset: usize) -> bool {
        self.text[self.line_start(offset)..offset].trim().is_empty()
    }

    /// What goes when a statement is taken out: its lines, if it has them to itself.
    pub(super) fn extent(&self, index: Index) -> Span {
        if self[index].is_inline {
            return self[index].span.clone();
        }
        let Span { start, end } = self.trimmed(index);
        let rest = &self.text[end..];
        match (self.starts_line(start), self.line_end(end)) {
            (true, Some(line_end)) if start < end => self.line_start(start)..line_end,
            _ => start..end + rest.len() - rest.trim_start_matches([';', ' ']).len(),
        }
    }

    /// Where the comments start that stand directly above a line.
    pub(super) fn comments_above(&self, mut start: usize) -> usize {
        while start > 0 && self.text.as_bytes()[start - 1] == b'\n' {
            let above = self.line_start(start - 1);
            if !self.is_comment(self.text[above..start].trim()) || above < self.map.top_level.start
            {
                break;
            }
            start = above;
        }
        start
    }

    /// Where a statement can be put after the text that ends at an offset.
    pub(super) fn place_after(&self, end: usize) -> usize {
        if end == 0 { 0 } else { self.line_end(end).unwrap_or(end) }
    }

    /// Where one can be put before another, and before that one's comments.
    pub(super) fn place_before(&self, index: Index) -> usize {
        let start = self.trimmed(index).start;
        if self.starts_line(start) { self.comments_above(self.line_start(start)) } else { start }
    }

    /// The last place up to an offset that follows something else than white space.
    pub(super) fn place_up_to(&self, offset: usize) -> usize {
        self.place_after(self.text[..offset].trim_end().len()).min(offset)
    }
}
