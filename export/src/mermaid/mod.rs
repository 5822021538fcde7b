//! Mermaid's `stateDiagram-v2`.
//!
//! Mermaid moves a state into the last block that mentions it, but not to the top level. So a
//! state's arrows stand in its block if they all stay there, and otherwise at the end of the file.

mod flowchart;
mod kept;
mod plan;

use std::collections::HashSet;

use harelkit_import::mermaid::is_flowchart;
use harelkit_import::mermaid::syntax::REMAINDER;
use harelkit_model::remainder::{ArrowRemainder, NodeRemainder, encode};
use harelkit_model::{Arrow, Diagnostic, Document, Node, NodeId, NodeKind};

use crate::saving::Syntax;
use crate::{Category, Output, Request, Target};
use kept::Kept;
use plan::{Form, Plan};

pub(crate) const TARGET: Target = Target {
    name: "mermaid",
    title: "Mermaid",
    category: Category::Diagram,
    extension: "mmd",
    features: &[],
    write: |request| syntax_of(request.document).export(request),
};

/// That of the diagram from which a document was read.
pub(crate) fn syntax_of(document: &Document) -> Syntax {
    match document.source().is_some_and(|it| is_flowchart(&harelkit_import::source_text(it))) {
        true => Syntax { write_donor: Some(flowchart::write), has_body_in_name: true, ..SYNTAX },
        false => SYNTAX,
    }
}

const SYNTAX: Syntax = Syntax {
    old_comment: Some(REMAINDER),
    has_free_arrows: true,
    finish: with_own_mark,
    ..Syntax::new("mermaid", "mmd", write)
};

/// Only in a file with one of Harelkit's comments is a note read as a composite state's body.
fn with_own_mark(text: String, document: &Document) -> String {
    let has_body =
        |parent: NodeId| !document[parent].body.is_empty() && text.contains("note left of");
    if text.contains(REMAINDER) || !document.nodes().filter_map(|it| it.parent).any(has_body) {
        return text;
    }
    format!("{}\n{REMAINDER}machine {{}}\n", text.trim_end())
}

struct Writer<'a> {
    plan: Plan<'a>,
    kept: Kept,
    text: String,
}

fn write(request: &Request<'_>) -> Result<Output, Diagnostic> {
    let mut writer = Writer {
        plan: Plan::new(request.document),
        kept: Kept::of(request.document),
        text: String::new(),
    };
    for line in std::mem::take(&mut writer.kept.preamble) {
        writer.line(0, &line);
    }
    writer.line(0, "stateDiagram-v2");
    writer.block(None, 1);
    writer.ending();
    let mut output = Output::single(request, "mmd", writer.text);
    output.diagnostics = writer.kept.losses;
    Ok(output)
}

impl Writer<'_> {
    fn line(&mut self, depth: usize, line: &str) {
        self.text += &format!("{}{line}\n", "    ".repeat(depth));
    }

    fn comments_on(&mut self, id: &str, depth: usize) {
        for comment in self.kept.comments.get_mut(id).map(std::mem::take).unwrap_or_default() {
            self.line(depth, &comment);
        }
    }

    fn block(&mut self, parent: Option<NodeId>, depth: usize) {
        let owner = parent.map_or("", |id| self.plan.id(id)).to_owned();
        if let Some(direction) = self.kept.directions.remove(&owner) {
            self.line(depth, &direction);
        }
        let children = self.plan.tree.children(parent).to_vec();
        for (index, &node) in children.iter().enumerate() {
            match self.plan.form(node.id) {
                Form::State => self.state(node, depth),
                Form::Region => {
                    if index > 0 {
                        self.line(depth, "--");
                    }
                    self.block(Some(node.id), depth);
                }
                Form::Star | Form::NoteOn(_) => {}
            }
        }
        for arrow in self.plan.arrows_in.remove(&parent).unwrap_or_default() {
            self.arrow(arrow, depth);
        }
        for node in children {
            if let Form::NoteOn(state) = self.plan.form(node.id) {
                self.line(
                    depth,
                    &format!("note right of {} : {}", self.plan.id(state), escape(&node.name)),
                );
            }
        }
    }

    fn state(&mut self, node: &Node, depth: usize) {
        let id = self.plan.id(node.id).to_owned();
        self.comments_on(&id, depth);
        let has_children = !self.plan.tree.children(Some(node.id)).is_empty();
        let name = match node.kind {
            NodeKind::ShallowHistory => "H".to_owned(),
            NodeKind::DeepHistory => "H#42;".to_owned(),
            NodeKind::Region | NodeKind::Note if node.name.trim().is_empty() => " ".to_owned(),
            _ if node.name.trim().is_empty() => escape(&node.title()),
            _ => escape(node.name.trim()),
        };
        let has_stereotype = stereotype(node).is_some() && !has_children;
        let is_described = if has_stereotype { !node.name.is_empty() } else { name != id }
            || !node.body.is_empty();
        let opening = if has_children { " {" } else { "" };
        if has_stereotype {
            self.line(depth, &format!("state {id} <<{}>>", node.kind.keyword()));
        }
        match (is_described, has_children) {
            (true, _) => self.line(depth, &format!("state \"{name}\" as {id}{opening}")),
            (false, true) => self.line(depth, &format!("state {id} {{")),
            (false, false) if !has_stereotype => self.line(depth, &id),
            (false, false) => {}
        }
        if has_children {
            self.block(Some(node.id), depth + 1);
            self.line(depth, "}");
        }
        // Mermaid refuses a description of a composite state, so that one's body is a note.
        if has_children && !node.body.is_empty() {
            self.line(depth, &format!("note left of {id} : {}", escape(&node.body)));
        } else {
            node.body
                .lines()
                .for_each(|line| self.line(depth, &format!("{id} : {}", escape(line))));
        }
    }

    fn arrow(&mut self, arrow: &Arrow, depth: usize) {
        self.comments_on(&self.plan.arrow_ids[&arrow.id].clone(), depth);
        let end =
            |id: NodeId| if self.plan.form(id) == Form::Star { "[*]" } else { self.plan.id(id) };
        let label = if arrow.label.trim().is_empty() {
            String::new()
        } else {
            format!(" : {}", escape(arrow.label.trim()))
        };
        self.line(depth, &format!("{} --> {}{label}", end(arrow.source), end(arrow.target)));
    }

    /// Styling, the comments whose statements are gone, and the remainder.
    fn ending(&mut self) {
        let document = self.plan.document;
        let ids: HashSet<&str> = document.nodes().map(|node| self.plan.id(node.id)).collect();
        let mut lines = self.kept.styling_for(&ids);
        lines.extend(std::mem::take(&mut self.kept.comments).into_values().flatten());
        lines.iter().for_each(|line| self.line(1, line));
        let nodes = document
            .nodes()
            .map(|node| (format!("node {}", self.plan.id(node.id)), self.node_remainder(node)));
        let arrows = document.arrows().map(|arrow| {
            (
                format!("arrow {}", self.plan.arrow_ids[&arrow.id]),
                encode(&ArrowRemainder::of(arrow)),
            )
        });
        let all = [("machine".to_owned(), encode(document.settings()).or(Some("{}".to_owned())))]
            .into_iter()
            .chain(nodes)
            .chain(arrows);
        let remainders: String =
            all.filter_map(|(key, json)| Some(format!("{REMAINDER}{key} {}\n", json?))).collect();
        self.text += &format!("\n{remainders}");
    }

    fn node_remainder(&self, node: &Node) -> Option<String> {
        let mut remainder = NodeRemainder::of(node);
        let is_leaf = self.plan.tree.children(Some(node.id)).is_empty();
        if self.plan.form(node.id) != Form::State
            || is_leaf && stereotype(node).is_some()
            || node.kind.is_history()
        {
            remainder.kind = None;
        } else if matches!(node.name.trim(), "H" | "H*" | "[H]" | "[H*]") {
            remainder.kind = Some(node.kind);
        }
        let source = self.plan.document.source().filter(|it| it.format == TARGET.name);
        let is_from_class = source
            .and_then(|it| it.as_read.node(node.id))
            .is_some_and(|it| it.style == node.style && it.style.fill.is_some())
            && self.plan.id(node.id) == node.id.as_str();
        remainder.style.take_if(|style| {
            is_from_class
                && harelkit_model::NodeStyle { fill: None, ..style.clone() } == Default::default()
        });
        encode(&remainder)
    }
}

fn stereotype(node: &Node) -> Option<NodeKind> {
    matches!(node.kind, NodeKind::Fork | NodeKind::Join | NodeKind::Choice).then_some(node.kind)
}

/// Writes by its code whatever Mermaid would take for syntax, HTML or Markdown.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for (index, character) in text.char_indices() {
        let is_in_word = text[..index].ends_with(char::is_alphanumeric)
            && text[index + character.len_utf8()..].starts_with(char::is_alphanumeric);
        let starts_keyword = text[index..].split_at_checked(9).is_some_and(|(word, after)| {
            // At the end of a line, it would take a next line that starts with `BT` or the like.
            word.eq_ignore_ascii_case("direction")
                && after.chars().next().is_none_or(char::is_whitespace)
        });
        match character {
            '\n' => escaped += "<br/>",
            '_' if is_in_word => escaped.push(character),
            '<' | '>' | '&' | '*' if is_harmless(text, index) => escaped.push(character),
            _ if character.is_control()
                || "#&;:<>\"%*_`\\{}$".contains(character)
                || starts_keyword =>
            {
                escaped += &format!("#{};", u32::from(character))
            }
            '[' if text[index..].starts_with("[[") => escaped += "#91;",
            _ => escaped.push(character),
        }
    }
    if escaped.trim().is_empty() { "#32;".to_owned() } else { escaped }
}

/// Whether the character at an index is part of an operator or a remark, and starts no markup.
fn is_harmless(text: &str, index: usize) -> bool {
    let (before, (character, after)) = (&text[..index], text[index..].split_at(1));
    let starts_line =
        before.trim_end_matches(' ').is_empty() || before.trim_end_matches(' ').ends_with('\n');
    match character {
        "<" => after.starts_with([' ', '=']),
        ">" => !starts_line && !before.ends_with(['-', '>']) && !after.starts_with('>'),
        "&" => after.starts_with([' ', '&']),
        _ => {
            text.matches('*').count() == 2
                && (before.ends_with('/') && after.starts_with(' ')
                    || before.ends_with(' ') && after.starts_with('/'))
        }
    }
}
