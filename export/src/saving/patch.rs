//! One attempt to change a file so that it holds the edited document.
//!
//! Text that is moved takes along the changes inside it. So names and labels are changed first,
//! then arrows are put in place, and last the nodes, from the inside out.

use std::collections::{HashMap, HashSet};

use harelkit_model::source_map::{Role, Span};
use harelkit_model::{Diagnostic, Document, Element, NodeId, Tree, codes};

use super::Syntax;
use super::indexed::{Index, Indexed};
use super::pairs::Pairs;
use super::style::{self, Style, indented, unindented};
use crate::splices::Splices;

/// How many rounds have failed to give each element back. With more, less of its text is kept.
pub(super) type Failures = HashMap<Element, u8>;

/// What all rounds share.
pub(super) struct Job<'a> {
    pub(super) syntax: &'a Syntax,
    pub(super) old: &'a Document,
    pub(super) new: &'a Document,
    pub(super) tree: Tree<'a>,
    pub(super) file: Indexed<'a>,
    pub(super) style: Style<'a>,
    pub(super) donor: Indexed<'a>,
    pub(super) donor_indent: Option<&'a str>,
    /// From the edited document to the donor, and for nodes back.
    pub(super) pairs: &'a Pairs,
    pub(super) from_donor: HashMap<NodeId, NodeId>,
}

/// Where a statement goes.
#[derive(Clone)]
pub(super) enum Place {
    /// With its indentation.
    At(usize, String),
    /// Into the block that is being made for a node.
    NewBlock(NodeId),
}

/// At one place, the lines of a body come first, then nodes, then arrows.
#[derive(Clone, Copy)]
pub(super) enum Rank {
    Body,
    Node(usize),
    Arrow(usize),
}

impl Rank {
    fn number(self) -> u64 {
        match self {
            Self::Body => 1,
            Self::Node(index) => (1 << 32) + index as u64,
            Self::Arrow(index) => (2 << 32) + index as u64,
        }
    }
}

/// The error is why the file cannot be patched.
pub(super) type Done<T = ()> = Result<T, String>;

pub(super) struct Patch<'a> {
    pub(super) job: &'a Job<'a>,
    failures: &'a Failures,
    pub(super) splices: Splices,
    /// The nodes whose declaration is taken from the donor, and those that are mentioned as there.
    pub(super) rewritten: HashSet<NodeId>,
    pub(super) respelled: HashSet<NodeId>,
    /// The nodes that are put in another place, or in their first.
    pub(super) relocated: HashMap<NodeId, Place>,
    /// The statements whose blocks go.
    pub(super) dissolved: HashSet<Index>,
    /// What goes into each new block.
    pub(super) new_blocks: HashMap<NodeId, Vec<(u64, String)>>,
    losses: Vec<Diagnostic>,
}

impl<'a> Patch<'a> {
    pub(super) fn run(job: &'a Job<'a>, failures: &'a Failures) -> Done<super::Saved> {
        let (rewritten, respelled, relocated, dissolved, new_blocks) = Default::default();
        let (splices, losses) = Default::default();
        let mut patch = Self {
            job,
            failures,
            splices,
            rewritten,
            respelled,
            relocated,
            dissolved,
            new_blocks,
            losses,
        };
        patch.remove_deleted()?;
        patch.plan_nodes()?;
        patch.write_arrows()?;
        patch.write_nodes()?;
        patch.write_variables();
        let text = patch.splices.apply(job.file.text, 0..job.file.text.len());
        Ok(((job.syntax.finish)(text, job.new), patch.losses))
    }

    pub(super) fn failures(&self, element: impl Into<Element>) -> u8 {
        self.failures.get(&element.into()).copied().unwrap_or(0)
    }

    fn remove_deleted(&mut self) -> Done {
        let Job { file, new, .. } = self.job;
        for (index, statement) in file.map.statements.iter().enumerate() {
            let names_deleted = statement.mentions.iter().any(|it| new.node(it.node).is_none());
            let is_stale = statement.role == Role::Reference && names_deleted;
            let is_shared =
                file.sharing(index).any(|it| it != index && new.contains(file[it].element));
            if is_stale
                || !new.contains(statement.element) && (!is_shared || statement.is_generated)
            {
                self.remove(index)?;
                self.dissolved.insert(index);
                let Span { start, end } = file.extent(index);
                if file.text[..start].ends_with("\n\n") && file.text[end..].starts_with('\n') {
                    self.splices.replace(end..end + 1, "");
                }
            }
        }
        Ok(())
    }

    fn write_variables(&mut self) {
        let Job { file, donor, old, new, .. } = self.job;
        if old.settings().variables != new.settings().variables
            && let (Some(own), Some(donors)) = (&file.map.variables, &donor.map.variables)
        {
            if file.has_comment(&file.text[own.clone()]) {
                let message = "the variables are declared anew, without the comments among them";
                self.losses.push(Diagnostic::warning(codes::NOT_KEPT, message));
            }
            self.splices.replace(own.clone(), &donor.text[donors.clone()]);
        }
    }

    /// An error for a statement that is not in the file itself.
    pub(super) fn check_is_own(&self, index: Index) -> Done {
        let (file, statement) = (&self.job.file, &self.job.file[index]);
        if !statement.is_generated {
            return Ok(());
        }
        let what = self.job.old.describe(statement.element).unwrap_or_default();
        let line = file.text[..statement.span.start].matches('\n').count() + 1;
        Err(format!("`{what}` comes from the include or macro on line {line}"))
    }

    pub(super) fn remove(&mut self, index: Index) -> Done {
        self.check_is_own(index)?;
        self.splices.replace(self.job.file.extent(index), "");
        Ok(())
    }

    /// Warns if a part of a statement says something that the donor's text for it will not.
    pub(super) fn note_loss(&mut self, index: Index, part: Span) {
        let (file, element) = (&self.job.file, self.job.file[index].element);
        if file[index].has_extras || file.has_comment(&file.text[part]) {
            let what = self.job.new.describe(element).unwrap_or_default();
            let message = format!(
                "`{what}` is written anew, without the comments, links or other tools' marks in its statement"
            );
            self.losses.push(Diagnostic::warning(codes::NOT_KEPT, message).on(element));
        }
    }

    /// Removes a statement with the comments above it, and returns their lines without indentation.
    pub(super) fn take(&mut self, index: Index) -> Done<String> {
        self.check_is_own(index)?;
        let file = &self.job.file;
        let extent = file.extent(index);
        let extent = file.comments_above(extent.start)..extent.end;
        self.splices.replace(extent.clone(), "");
        let lines = self.splices.apply_inside(file.text, extent);
        Ok(unindented(lines.trim_end(), file.indentation(file.trimmed(index).start)))
    }

    /// The statement that declares an element in the donor.
    pub(super) fn donors(&self, element: impl Into<Element>) -> Option<Index> {
        self.job.donor.declaration(self.job.pairs.get(element.into())?)
    }

    /// The node of the edited document whose block a statement of the donor is in.
    pub(super) fn donors_container(&self, index: Index) -> Option<NodeId> {
        self.job.from_donor.get(&self.job.donor.container(index)?).copied()
    }

    /// How the patched file mentions a node, unless it does so by a symbol.
    pub(super) fn spelling(&self, node: NodeId) -> Option<&'a str> {
        let Job { file, donor, pairs, .. } = self.job;
        let donors = || donor.spelling(*pairs.nodes.get(&node)?);
        if self.respelled.contains(&node) { donors() } else { file.spelling(node) }
    }

    /// A part of a statement of the donor, with the file's names and habits, and without indentation.
    pub(super) fn borrow(&self, index: Index, part: Span) -> String {
        let Job { donor, style, syntax, from_donor, donor_indent, .. } = self.job;
        let (statement, mut splices) = (&donor[index], Splices::default());
        for mention in &statement.mentions {
            if let Some(spelling) = from_donor.get(&mention.node).and_then(|&it| self.spelling(it))
            {
                splices.replace(mention.span.clone(), spelling);
            }
        }
        let habits = [
            (style::plain_shaft(donor.text, statement), style.shaft),
            (style::colon(donor.text, statement), style.colon),
        ];
        for (span, usual) in habits.into_iter().filter_map(|it| it.0.zip(it.1)) {
            splices.replace(span, usual);
        }
        let is_bare = |it: &Span| !donor.text[it.clone()].starts_with(['"', '<']);
        if let Some(word) = statement.text.clone().filter(is_bare)
            && syntax.has_optional_punctuation
            && style.always_quotes
        {
            splices.replace(word.clone(), &format!("\"{}\"", &donor.text[word]));
        }
        let text = splices.apply(donor.text, part);
        let mut text = unindented(&text, donor.indentation(donor.trimmed(index).start));
        if let (Some(theirs), Some(own)) = (donor_indent, style.indent) {
            let line = |it: &str| {
                let rest = it.trim_start_matches(theirs);
                own.repeat((it.len() - rest.len()) / theirs.len()) + rest
            };
            text = text.split('\n').map(line).collect::<Vec<_>>().join("\n");
        }
        if syntax.has_optional_punctuation && !style.ends_with_semicolon {
            text = text.strip_suffix(';').unwrap_or(&text).replace(";\n", "\n");
        }
        text
    }

    /// A whole statement of the donor.
    pub(super) fn borrow_all(&self, index: Index) -> String {
        self.borrow(index, self.job.donor[index].span.clone())
    }

    pub(super) fn indent(&self) -> &'a str {
        self.job.style.indent.or(self.job.donor_indent).unwrap_or("  ")
    }

    /// Replaces a part of a statement, and indents any further lines like the statement.
    pub(super) fn replace(&mut self, index: Index, part: Span, lines: &str) -> Done {
        self.check_is_own(index)?;
        let indentation = self.job.file.indentation(self.job.file[index].span.start);
        self.splices.replace(part, &lines.replace('\n', &format!("\n{indentation}")));
        Ok(())
    }

    /// Whether a statement stands in a block that goes.
    pub(super) fn is_homeless(&self, index: Index) -> bool {
        self.job.file.holder(index).is_some_and(|it| self.dissolved.contains(&it))
    }

    /// The statement whose block will be a node's, or `None` for the top level. The error is the
    /// place to use for a node whose block is not written yet.
    pub(super) fn block_of(&self, node: Option<NodeId>) -> Result<Option<Index>, Place> {
        let Some(node) = node else { return Ok(None) };
        let file = &self.job.file;
        let is_usable = |&it: &Index| {
            file[it].inside().is_some() && !file[it].is_generated && !self.dissolved.contains(&it)
        };
        file.declaration(node).filter(is_usable).map(Some).ok_or(Place::NewBlock(node))
    }

    pub(super) fn inside(&self, block: Option<Index>) -> Span {
        let file = &self.job.file;
        block.and_then(|it| file[it].inside()).unwrap_or(file.map.top_level.clone())
    }

    /// A place in a block, with the indentation of what is in it.
    pub(super) fn place_in(&self, block: Option<Index>, offset: usize) -> Place {
        let (file, inside) = (&self.job.file, self.inside(block));
        let first = file
            .members(block)
            .iter()
            .find(|&&it| !file[it].is_inline && !file.trimmed(it).is_empty());
        let first = first
            .map(|&it| file.trimmed(it).start)
            .filter(|&it| file.line_start(it) >= inside.start);
        let indentation = match (first, block) {
            (Some(start), _) => file.indentation(start).to_owned(),
            (None, None) => String::new(),
            (None, Some(holder)) => {
                [file.indentation(file[holder].span.start), self.indent()].concat()
            }
        };
        Place::At(offset.clamp(inside.start, inside.end), indentation)
    }

    pub(super) fn end_of(&self, block: Option<Index>) -> Place {
        self.place_in(block, self.job.file.place_up_to(self.inside(block).end))
    }

    /// After a statement, and after what is attached to it.
    pub(super) fn after(&self, index: Index) -> Place {
        let file = &self.job.file;
        let attached = file.with_role(file[index].element, &Role::Attachment).into_iter();
        let attached = attached.filter(|&it| it > index && file.holder(it) == file.holder(index));
        let end = attached.chain([index]).map(|it| file.trimmed(it).end).max().unwrap_or_default();
        Place::At(file.place_after(end), file.indentation(file.trimmed(index).start).to_owned())
    }

    pub(super) fn before(&self, index: Index) -> Place {
        let file = &self.job.file;
        Place::At(file.place_before(index), file.indentation(file.trimmed(index).start).to_owned())
    }

    pub(super) fn put(&mut self, place: &Place, rank: Rank, lines: &str) {
        match place {
            _ if lines.is_empty() => {}
            Place::NewBlock(node) => {
                self.new_blocks.entry(*node).or_default().push((rank.number(), lines.to_owned()))
            }
            Place::At(offset, indentation) => {
                let text = self.job.file.text;
                let starts_line = *offset == 0 || text[..*offset].ends_with('\n');
                let mut lines = indented(lines, indentation);
                if !starts_line {
                    // In the middle of a line, each gets a line break before it, and the last one after.
                    lines = format!("\n{}", lines.trim_end());
                    self.end_line_at(*offset);
                }
                self.splices.insert(*offset, rank.number(), &lines);
            }
        }
    }

    fn end_line_at(&mut self, offset: usize) {
        if offset < self.job.file.text.len() && !self.splices.has_insertion(offset, u64::MAX) {
            self.splices.insert(offset, u64::MAX, "\n");
        }
    }
}
