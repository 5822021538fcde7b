//! Parses DOT statements and applies them to a [`Graph`]. After an error, the rest of the line is
//! skipped.

use std::collections::HashMap;

use harelkit_model::source_map::Span;
use harelkit_model::{Diagnostic, NESTING_LIMIT, codes};

use super::cursor::Cursor;
use super::graph::{Attributes, Edge, Graph, ROOT, Subgraph, Value, Vertex, Written};
use super::token::{Kind, Token, Tokens};
use crate::line_index::LineIndex;
use crate::size_precheck::{self, SizeCounter};

/// Whether a text starts as only DOT does: Mermaid's `graph TD` has no brace.
pub(super) fn has_header(text: &str) -> bool {
    let tokens = Tokens::new(text).filter(|it| it.kind != Kind::Comment);
    let tokens: Vec<_> = tokens.skip_while(|it| it.is_keyword("strict")).take(3).collect();
    tokens.first().is_some_and(|it| it.is_keyword("digraph") || it.is_keyword("graph"))
        && tokens.iter().any(|it| it.kind == Kind::Sign('{'))
}

pub(super) fn parse(text: &str, index: &LineIndex) -> Result<(Graph, Vec<Diagnostic>), Diagnostic> {
    let (comments, tokens): (Vec<_>, _) =
        Tokens::all(text).into_iter().partition(|it| it.kind == Kind::Comment);
    let comments = comments.iter().map(|it| (it.offset, it.text.to_owned())).collect();
    let mut parser = Parser {
        cursor: Cursor { tokens, next: 0, index },
        counter: SizeCounter::default(),
        graph: Graph { comments, ..Graph::default() },
        scopes: Vec::new(),
        subgraphs: HashMap::new(),
        edges: HashMap::new(),
        diagnostics: Vec::new(),
        names: Vec::new(),
        label: None,
    };
    parser.file()?;
    parser.graph.assign_clusters();
    Ok((parser.graph, parser.diagnostics))
}

/// A pair of braces that is open, with the defaults in force there.
#[derive(Clone, Default)]
struct Scope {
    subgraph: usize,
    node: Attributes,
    edge: Attributes,
}

/// One end of an edge: vertices, each with a port or an empty text.
type End = Vec<(usize, String)>;

struct Parser<'a> {
    cursor: Cursor<'a>,
    /// Sets of nodes and defaults multiply, so a small file could ask for billions.
    counter: SizeCounter<'a>,
    graph: Graph,
    scopes: Vec<Scope>,
    /// By parent and name.
    subgraphs: HashMap<(usize, String), usize>,
    /// Those that a later statement can name again: by tail, head and `key`.
    edges: HashMap<(usize, usize, String), usize>,
    diagnostics: Vec<Diagnostic>,
    /// The vertices that the current statement has named so far, and the value of its `label`.
    names: Vec<(usize, Span)>,
    label: Option<Span>,
}

impl Parser<'_> {
    fn file(&mut self) -> Result<(), Diagnostic> {
        let opens =
            |it: &Token| ["strict", "graph", "digraph"].iter().any(|word| it.is_keyword(word));
        let start = self.cursor.tokens.iter().position(opens);
        if start != Some(0) {
            let error = self.cursor.expected("`digraph`");
            self.cursor.next = start.ok_or_else(|| error.clone())?;
            self.diagnostics.push(error);
        }
        let offset = self.cursor.offset();
        self.graph.is_strict = self.cursor.keyword("strict");
        self.graph.is_directed = self.cursor.keyword("digraph") || !self.cursor.keyword("graph");
        let name = self.cursor.identifier().unwrap_or_default().text;
        self.graph.subgraphs.push(Subgraph { name, offset, ..Subgraph::default() });
        self.scopes.push(Scope::default());
        if !self.cursor.sign('{') {
            self.diagnostics.push(self.cursor.expected("`{`"));
            self.cursor.skip_line();
        }
        self.block(ROOT, offset)?;
        while self.cursor.sign(';') {}
        if self.cursor.peek().is_some_and(|it| opens(&it)) {
            let message = "only the first graph of a file is read: give this one a file of its own";
            self.diagnostics
                .push(self.cursor.here(Diagnostic::warning(codes::FURTHER_GRAPH, message)));
        } else if self.cursor.peek().is_some() {
            self.diagnostics.push(self.cursor.expected("nothing after the graph's `}`"));
            while self.cursor.peek().is_some() {
                self.statements_until_brace()?;
            }
        }
        Ok(())
    }

    /// Reads the statements after a `{`, and notes where they are.
    fn block(&mut self, subgraph: usize, start: usize) -> Result<(), Diagnostic> {
        let is_first = self.graph.subgraphs[subgraph].span.is_empty();
        if is_first {
            self.graph.subgraphs[subgraph].inside.start = self.cursor.end();
        }
        self.statements()?;
        let (written, end) = (&mut self.graph.subgraphs[subgraph], self.cursor.end());
        if is_first {
            let is_closed = self.cursor.tokens[self.cursor.next - 1].kind == Kind::Sign('}');
            written.inside.end = (end - usize::from(is_closed)).max(written.inside.start);
            written.span = start..end;
        }
        Ok(())
    }

    /// After a statement that sets attributes, which began with the token at `start`.
    fn note_setting(&mut self, subgraph: usize, start: usize) {
        self.cursor.sign(';');
        let (written, before) =
            (&mut self.graph.subgraphs[subgraph], self.cursor.tokens[start - 1]);
        written.label = self.label.take().or(written.label.take());
        if written.inside.start == before.offset + before.text.len() {
            written.inside.start = self.cursor.end();
        }
    }

    fn statements(&mut self) -> Result<(), Diagnostic> {
        if !self.statements_until_brace()? {
            let error = self.cursor.expected("`}`");
            if self.diagnostics.last() != Some(&error) {
                self.diagnostics.push(error);
            }
        }
        Ok(())
    }

    /// False if the file ends first. An error is a limit that has been passed.
    fn statements_until_brace(&mut self) -> Result<bool, Diagnostic> {
        while self.cursor.peek().is_some() {
            if self.cursor.sign('}') {
                return Ok(true);
            }
            let start = self.cursor.next;
            if !self.cursor.sign(';')
                && let Err(error) = self.statement()
            {
                if error.code == codes::LIMIT {
                    return Err(self.cursor.here(error));
                }
                self.diagnostics.push(error);
                self.cursor.next = self.cursor.next.max(start + 1);
                self.cursor.skip_line();
            }
        }
        Ok(false)
    }

    fn statement(&mut self) -> Result<(), Diagnostic> {
        let current = self.scopes.len() - 1;
        let (subgraph, start) = (self.scopes[current].subgraph, self.cursor.next);
        if let Some(keyword) =
            ["graph", "node", "edge"].into_iter().find(|it| self.cursor.keyword(it))
        {
            if !self.cursor.is_at(Kind::Sign('[')) {
                return Err(self.cursor.expected(&format!("`[` after the keyword `{keyword}`")));
            }
            let attributes = self.attributes();
            self.label.take_if(|_| keyword != "graph");
            self.note_setting(subgraph, start);
            let (scope, subgraph) =
                (&mut self.scopes[current], &mut self.graph.subgraphs[subgraph]);
            let lists = match keyword {
                "node" => vec![&mut scope.node, &mut subgraph.node_defaults],
                "edge" => vec![&mut scope.edge, &mut subgraph.edge_defaults],
                _ => vec![&mut subgraph.attributes],
            };
            lists.into_iter().for_each(|list| list.extend(&attributes));
            return Ok(());
        }
        if let Some(name) = self.cursor.identifier()
            && self.cursor.sign('=')
        {
            self.label = None;
            let value = self.value(&name.text)?;
            self.graph.subgraphs[subgraph].attributes.0.insert(name.text, value);
            self.note_setting(subgraph, start);
            return Ok(());
        }
        self.cursor.next = start;
        self.nodes_or_edges()
    }

    fn nodes_or_edges(&mut self) -> Result<(), Diagnostic> {
        let (offset, is_subgraph) = (self.cursor.offset(), self.cursor.is_at_subgraph());
        let (first_name, inner_from) = (self.names.len(), self.graph.node_statements.len());
        let after = self.cursor.end();
        let mut ends = vec![self.end()?];
        while let Some(token) = self.cursor.peek().filter(|it| it.kind == Kind::Edge) {
            let proper = if self.graph.is_directed { "->" } else { "--" };
            if token.text != proper {
                self.diagnostics
                    .push(self.cursor.expected(&format!("`{proper}` in this kind of graph")));
            }
            self.cursor.next += 1;
            ends.push(self.end()?);
        }
        let before_lists = self.cursor.end();
        let attributes = self.attributes();
        let lists = before_lists..self.cursor.end();
        self.cursor.sign(';');
        let (names, label) = (self.names.split_off(first_name), self.label.take());
        let has_subgraph = self.graph.node_statements.len() > inner_from;
        let mut written =
            Written { span: offset..self.cursor.end(), after, label, lists, names, has_subgraph };
        if ends.len() > 1 {
            let inner = self.graph.node_statements.drain(inner_from..);
            written.names.extend(inner.flat_map(|it| it.names));
            written.names.sort_by_key(|it| it.1.start);
            self.graph.edge_statements.insert(offset, written);
        } else if !is_subgraph {
            self.graph.node_statements.push(written);
        }
        if ends.len() == 1 && !is_subgraph {
            self.counter.copies(ends[0].len(), attributes.weight())?;
            for &(vertex, _) in &ends[0] {
                self.graph.vertices[vertex].attributes.extend(&attributes);
                self.graph.vertices[vertex].declaration.get_or_insert(offset);
            }
        }
        let weight = attributes.weight() + self.scopes.last().map_or(0, |it| it.edge.weight());
        for pair in ends.windows(2) {
            let count = pair[0].len().saturating_mul(pair[1].len());
            self.counter.arrows(count)?;
            self.counter.copies(count, weight)?;
            for tail in &pair[0] {
                pair[1].iter().for_each(|head| self.add_edge(tail, head, &attributes, offset));
            }
        }
        Ok(())
    }

    fn add_edge(
        &mut self,
        tail: &(usize, String),
        head: &(usize, String),
        own: &Attributes,
        offset: usize,
    ) {
        let mut index = self.graph.edges.len();
        if self.graph.is_strict || !own.text("key").is_empty() {
            let key = if self.graph.is_strict { "" } else { own.text("key") };
            let is_turned = !self.graph.is_directed && head.0 < tail.0;
            let (from, to) = if is_turned { (head.0, tail.0) } else { (tail.0, head.0) };
            index = *self.edges.entry((from, to, key.to_owned())).or_insert(index);
        }
        if index == self.graph.edges.len() {
            let attributes = self.scopes.last().map(|it| it.edge.clone()).unwrap_or_default();
            self.graph.edges.push(Edge { tail: tail.0, head: head.0, attributes, offset });
        }
        let edge = &self.graph.edges[index];
        let (old, new) = (edge.attributes.text("label"), own.text("label"));
        if !old.is_empty() && !new.is_empty() && old != new && edge.offset != offset {
            let message = "this edge is merged with an earlier one, and replaces its label";
            let warning = Diagnostic::warning(codes::MERGED_EDGE, message);
            self.diagnostics.push(warning.at_line(self.cursor.index.line_of(offset)));
        }
        let attributes = &mut self.graph.edges[index].attributes;
        for (name, port) in [("tailport", &tail.1), ("headport", &head.1)] {
            if !port.is_empty() {
                attributes.set(name, port);
            }
        }
        attributes.extend(own);
    }

    fn end(&mut self) -> Result<End, Diagnostic> {
        if self.cursor.is_at_subgraph() {
            let subgraph = self.subgraph()?;
            let mut members: Vec<_> = self.graph.subgraphs[subgraph].members.iter().collect();
            members.sort_unstable();
            return Ok(members.into_iter().map(|&vertex| (vertex, String::new())).collect());
        }
        let mut end = End::new();
        while end.is_empty() || self.cursor.sign(',') {
            let offset = self.cursor.offset();
            let name = self
                .cursor
                .identifier()
                .ok_or_else(|| self.cursor.expected("the name of a node"))?;
            let (span, mut port) = (offset..self.cursor.end(), Vec::new());
            while port.len() < 2 && self.cursor.sign(':') {
                port.push(
                    self.cursor.identifier().ok_or_else(|| self.cursor.expected("a port"))?.text,
                );
            }
            let vertex = self.mention(name.text, offset)?;
            self.names.push((vertex, span));
            end.push((vertex, port.join(":")));
        }
        Ok(end)
    }

    fn mention(&mut self, name: String, offset: usize) -> Result<usize, Diagnostic> {
        let count = self.graph.vertices.len();
        let entry = self.graph.vertices.entry(name);
        let index = entry.index();
        if index == count {
            self.counter.copies(1, self.scopes.last().map_or(0, |it| it.node.weight()))?;
        }
        entry.or_insert_with(|| Vertex {
            attributes: self.scopes.last().map(|it| it.node.clone()).unwrap_or_default(),
            cluster: ROOT,
            offset,
            declaration: None,
        });
        for scope in &self.scopes[1..] {
            self.graph.subgraphs[scope.subgraph].members.insert(index);
        }
        Ok(index)
    }

    fn subgraph(&mut self) -> Result<usize, Diagnostic> {
        let offset = self.cursor.offset();
        let name = self
            .cursor
            .keyword("subgraph")
            .then(|| self.cursor.identifier())
            .flatten()
            .map(|it| it.text);
        if !self.cursor.sign('{') {
            return Err(self.cursor.expected("`{`"));
        }
        if self.scopes.len() >= NESTING_LIMIT {
            return Err(size_precheck::too_deep());
        }
        let mut scope = self.scopes.last().cloned().unwrap_or_default();
        let (parent, fresh) = (scope.subgraph, self.graph.subgraphs.len());
        let known = name.clone().map(|name| *self.subgraphs.entry((parent, name)).or_insert(fresh));
        let index = known.unwrap_or(fresh);
        if index == fresh {
            let name = name.unwrap_or_default();
            self.graph.subgraphs.push(Subgraph { name, parent, offset, ..Subgraph::default() });
        }
        scope.subgraph = index;
        scope.node.extend(&self.graph.subgraphs[index].node_defaults);
        scope.edge.extend(&self.graph.subgraphs[index].edge_defaults);
        self.counter.copies(1, scope.node.weight() + scope.edge.weight())?;
        self.scopes.push(scope);
        self.block(index, offset)?;
        self.scopes.pop();
        Ok(index)
    }

    fn value(&mut self, name: &str) -> Result<Value, Diagnostic> {
        let start = self.cursor.offset();
        let value = self.cursor.identifier().ok_or_else(|| self.cursor.expected("a value"))?;
        if name == "label" {
            self.label = Some(start..self.cursor.end());
        }
        Ok(value)
    }

    /// Any number of lists in brackets. What comes before a fault is kept.
    fn attributes(&mut self) -> Attributes {
        let mut attributes = Attributes::default();
        self.label = None;
        while self.cursor.sign('[') {
            if let Err(error) = self.attribute_list(&mut attributes) {
                self.diagnostics.push(error);
                self.cursor.skip_line();
            }
        }
        attributes
    }

    fn attribute_list(&mut self, attributes: &mut Attributes) -> Result<(), Diagnostic> {
        while !self.cursor.sign(']') {
            let start = self.cursor.next;
            let name = self
                .cursor
                .identifier()
                .ok_or_else(|| self.cursor.expected("an attribute or `]`"))?;
            if !self.cursor.sign('=') {
                // After a forgotten bracket, this name starts the next statement.
                self.cursor.next = start;
                return Err(self.cursor.expected("`name=value` or `]`"));
            }
            let value = self.value(&name.text)?;
            attributes.0.insert(name.text, value);
            while self.cursor.sign(',') || self.cursor.sign(';') {}
        }
        Ok(())
    }
}
