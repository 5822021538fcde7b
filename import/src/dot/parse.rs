//! The statements of DOT, carried out on a [`Graph`]. A faulty one costs the rest of its line.

use std::collections::HashMap;

use harelkit_model::limits::ARROWS;
use harelkit_model::{Diagnostic, NESTING_LIMIT};

use super::graph::{Attributes, Edge, Graph, ROOT, Subgraph, Value, Vertex};
use super::token::{Kind, Token, Tokens, unquote};
use crate::text::LineIndex;

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];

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
        tokens,
        next: 0,
        index,
        graph: Graph { comments, ..Graph::default() },
        scopes: Vec::new(),
        subgraphs: HashMap::new(),
        edges: HashMap::new(),
        diagnostics: Vec::new(),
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
    tokens: Vec<Token<'a>>,
    next: usize,
    index: &'a LineIndex,
    graph: Graph,
    scopes: Vec<Scope>,
    /// By parent and name.
    subgraphs: HashMap<(usize, String), usize>,
    /// Those that a later statement can name again: by tail, head and `key`.
    edges: HashMap<(usize, usize, String), usize>,
    diagnostics: Vec<Diagnostic>,
}

impl<'a> Parser<'a> {
    fn file(&mut self) -> Result<(), Diagnostic> {
        let opens =
            |it: &Token| ["strict", "graph", "digraph"].iter().any(|word| it.is_keyword(word));
        let start = self.tokens.iter().position(opens);
        if start != Some(0) {
            let error = self.expected("`digraph`");
            self.next = start.ok_or_else(|| error.clone())?;
            self.diagnostics.push(error);
        }
        let offset = self.offset();
        self.graph.is_strict = self.keyword("strict");
        self.graph.is_directed = self.keyword("digraph") || !self.keyword("graph");
        let name = self.identifier().unwrap_or_default().text;
        self.graph.subgraphs.push(Subgraph { name, offset, ..Subgraph::default() });
        self.scopes.push(Scope::default());
        if !self.sign('{') {
            self.diagnostics.push(self.expected("`{`"));
            self.skip_line();
        }
        self.statements();
        while self.sign(';') {}
        if self.peek().is_some_and(|it| opens(&it)) {
            let message = "only the first graph of a file is read: give this one a file of its own";
            self.diagnostics.push(self.here(Diagnostic::warning("further-graph", message)));
        } else if self.peek().is_some() {
            self.diagnostics.push(self.expected("nothing after the graph's `}`"));
            while self.peek().is_some() {
                self.statements_until_brace();
            }
        }
        Ok(())
    }

    fn statements(&mut self) {
        if !self.statements_until_brace() {
            let error = self.expected("`}`");
            if self.diagnostics.last() != Some(&error) {
                self.diagnostics.push(error);
            }
        }
    }

    /// False if the file ends first.
    fn statements_until_brace(&mut self) -> bool {
        while self.peek().is_some() {
            if self.sign('}') {
                return true;
            }
            let start = self.next;
            if !self.sign(';')
                && let Err(error) = self.statement()
            {
                self.diagnostics.push(error);
                self.next = self.next.max(start + 1);
                self.skip_line();
            }
        }
        false
    }

    fn statement(&mut self) -> Result<(), Diagnostic> {
        let current = self.scopes.len() - 1;
        let subgraph = self.scopes[current].subgraph;
        if let Some(keyword) = ["graph", "node", "edge"].into_iter().find(|it| self.keyword(it)) {
            if !self.is_at(Kind::Sign('[')) {
                return Err(self.expected(&format!("`[` after the keyword `{keyword}`")));
            }
            let attributes = self.attributes();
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
        let start = self.next;
        if let Some(name) = self.identifier()
            && self.sign('=')
        {
            let value = self.identifier().ok_or_else(|| self.expected("a value"))?;
            self.graph.subgraphs[subgraph].attributes.0.insert(name.text, value);
            return Ok(());
        }
        self.next = start;
        self.nodes_or_edges()
    }

    fn nodes_or_edges(&mut self) -> Result<(), Diagnostic> {
        let (offset, is_subgraph) = (self.offset(), self.is_at_subgraph());
        let mut ends = vec![self.end()?];
        while let Some(token) = self.peek().filter(|it| it.kind == Kind::Edge) {
            let proper = if self.graph.is_directed { "->" } else { "--" };
            if token.text != proper {
                self.diagnostics.push(self.expected(&format!("`{proper}` in this kind of graph")));
            }
            self.next += 1;
            ends.push(self.end()?);
        }
        let attributes = self.attributes();
        if ends.len() == 1 && !is_subgraph {
            for &(vertex, _) in &ends[0] {
                self.graph.vertices[vertex].attributes.extend(&attributes);
                self.graph.vertices[vertex].declaration.get_or_insert(offset);
            }
        }
        for pair in ends.windows(2) {
            // Sets of nodes at both ends multiply, so a small file could ask for billions.
            if self.graph.edges.len() + pair[0].len() * pair[1].len() > ARROWS {
                let message = format!("these edges are left out: they pass the limit of {ARROWS}");
                let line = self.index.line_of(offset);
                return Err(Diagnostic::error("too-large", message).at_line(line));
            }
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
            let warning = Diagnostic::warning("merged-edge", message);
            self.diagnostics.push(warning.at_line(self.index.line_of(offset)));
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
        if self.is_at_subgraph() {
            let subgraph = self.subgraph()?;
            let mut members: Vec<_> = self.graph.subgraphs[subgraph].members.iter().collect();
            members.sort_unstable();
            return Ok(members.into_iter().map(|&vertex| (vertex, String::new())).collect());
        }
        let mut end = End::new();
        while end.is_empty() || self.sign(',') {
            let offset = self.offset();
            let name = self.identifier().ok_or_else(|| self.expected("the name of a node"))?;
            let mut port = Vec::new();
            while port.len() < 2 && self.sign(':') {
                port.push(self.identifier().ok_or_else(|| self.expected("a port"))?.text);
            }
            end.push((self.mention(name.text, offset), port.join(":")));
        }
        Ok(end)
    }

    fn mention(&mut self, name: String, offset: usize) -> usize {
        let entry = self.graph.vertices.entry(name);
        let index = entry.index();
        entry.or_insert_with(|| Vertex {
            attributes: self.scopes.last().map(|it| it.node.clone()).unwrap_or_default(),
            cluster: ROOT,
            offset,
            declaration: None,
        });
        for scope in &self.scopes[1..] {
            self.graph.subgraphs[scope.subgraph].members.insert(index);
        }
        index
    }

    fn subgraph(&mut self) -> Result<usize, Diagnostic> {
        let offset = self.offset();
        let name = self.keyword("subgraph").then(|| self.identifier()).flatten().map(|it| it.text);
        if !self.sign('{') {
            return Err(self.expected("`{`"));
        }
        if self.scopes.len() >= NESTING_LIMIT {
            let message =
                format!("this subgraph is left out: it passes the limit of {NESTING_LIMIT} levels");
            let error = self.here(Diagnostic::error("too-deep", message));
            self.skip_block();
            return Err(error);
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
        self.scopes.push(scope);
        self.statements();
        self.scopes.pop();
        Ok(index)
    }

    /// Any number of lists in brackets. What comes before a fault is kept.
    fn attributes(&mut self) -> Attributes {
        let mut attributes = Attributes::default();
        while self.sign('[') {
            if let Err(error) = self.attribute_list(&mut attributes) {
                self.diagnostics.push(error);
                self.skip_line();
            }
        }
        attributes
    }

    fn attribute_list(&mut self, attributes: &mut Attributes) -> Result<(), Diagnostic> {
        while !self.sign(']') {
            let start = self.next;
            let name = self.identifier().ok_or_else(|| self.expected("an attribute or `]`"))?;
            if !self.sign('=') {
                // After a forgotten bracket, this name starts the next statement.
                self.next = start;
                return Err(self.expected("`name=value` or `]`"));
            }
            let value = self.identifier().ok_or_else(|| self.expected("a value"))?;
            attributes.0.insert(name.text, value);
            while self.sign(',') || self.sign(';') {}
        }
        Ok(())
    }

    fn identifier(&mut self) -> Option<Value> {
        let token = self.peek()?;
        let mut value = match token.kind {
            Kind::Word if !KEYWORDS.iter().any(|it| token.is_keyword(it)) => {
                Value::plain(token.text)
            }
            Kind::Quoted => Value::plain(unquote(token.text)),
            Kind::Html => Value { text: token.text[1..token.text.len() - 1].into(), is_html: true },
            _ => return None,
        };
        self.next += 1;
        while let [plus, more, ..] = self.tokens[self.next..]
            && (token.kind, plus.kind, more.kind) == (Kind::Quoted, Kind::Sign('+'), Kind::Quoted)
        {
            value.text += &unquote(more.text);
            self.next += 2;
        }
        Some(value)
    }

    /// Stops at braces, so that nesting stays in step.
    fn skip_line(&mut self) {
        let stops = |it: Token| it.starts_line || matches!(it.kind, Kind::Sign('{' | '}' | ';'));
        while self.peek().is_some_and(|it| !stops(it)) {
            self.next += 1;
        }
    }

    fn skip_block(&mut self) {
        let mut depth = 1;
        while let Some(token) = self.peek().filter(|_| depth > 0) {
            depth +=
                i64::from(token.kind == Kind::Sign('{')) - i64::from(token.kind == Kind::Sign('}'));
            self.next += 1;
        }
    }

    fn peek(&self) -> Option<Token<'a>> {
        self.tokens.get(self.next).copied()
    }

    fn offset(&self) -> usize {
        self.peek().or(self.tokens.last().copied()).map_or(0, |it| it.offset)
    }

    fn is_at(&self, kind: Kind) -> bool {
        self.peek().is_some_and(|it| it.kind == kind)
    }

    fn is_at_subgraph(&self) -> bool {
        self.is_at(Kind::Sign('{')) || self.peek().is_some_and(|it| it.is_keyword("subgraph"))
    }

    fn sign(&mut self, sign: char) -> bool {
        let found = self.is_at(Kind::Sign(sign));
        self.next += usize::from(found);
        found
    }

    fn keyword(&mut self, keyword: &str) -> bool {
        let found = self.peek().is_some_and(|it| it.is_keyword(keyword));
        self.next += usize::from(found);
        found
    }

    fn here(&self, diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.at_line(self.index.line_of(self.offset()))
    }

    fn expected(&self, wanted: &str) -> Diagnostic {
        let start = |token: Token| {
            token.text.chars().take_while(|&it| it != '\n').take(30).collect::<String>()
        };
        let message = match self.peek() {
            None => format!("expected {wanted}, but the file ends"),
            Some(token) if token.kind == Kind::Unclosed => {
                format!("`{}` is never closed", start(token))
            }
            Some(token) => format!("expected {wanted}, but found `{}`", start(token)),
        };
        self.here(Diagnostic::error("syntax", message))
    }
}
