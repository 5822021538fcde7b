//! Patches the declarations and mentions of nodes.

use std::collections::{HashMap, HashSet};

use harelkit_model::source_map::Role;
use harelkit_model::{Document, Element, Node, NodeId, NodeKind};

use super::indexed::Index;
use super::patch::{Done, Job, Patch, Place, Rank};
use super::style::indented;

impl Patch<'_> {
    /// Decides which nodes are declared anew or elsewhere, and renames the others.
    pub(super) fn plan_nodes(&mut self) -> Done {
        let Job { file, old, tree, .. } = self.job;
        let (needed, mut places) = (self.nodes_in_another_form(), HashMap::new());
        for node in tree.descendants(None) {
            let declaration = file.declaration(node.id).filter(|&it| !file[it].is_inline);
            let is_moved = old.node(node.id).is_none_or(|it| it.parent != node.parent)
                || self.failures(node.id) > 0
                || file
                    .with_role(node.id, &Role::Declaration)
                    .iter()
                    .any(|&it| self.is_homeless(it));
            let is_rewritten = needed.contains(&node.id)
                || is_moved && declaration.is_none()
                || self.needs_rewriting(node)
                || !self.rename(node)?;
            if is_rewritten {
                self.rewritten.insert(node.id);
                self.respell(node.id)?;
            }
            // A region's declaration is no line of its own, so it cannot be replaced like one.
            let is_region = is_rewritten && node.kind == NodeKind::Region;
            let keeps_block = !is_region
                && self.donors(node.id).is_some_and(|it| self.job.donor[it].inside().is_some());
            if is_rewritten && !keeps_block {
                self.dissolved.extend(declaration);
            }
            if is_moved || is_region || is_rewritten && declaration.is_none() {
                let key = (node.parent, node.kind == NodeKind::Region);
                let place = places
                    .entry(key)
                    .or_insert_with(|| self.place_for_children(node.parent, key.1));
                self.relocated.insert(node.id, place.clone());
            }
        }
        Ok(())
    }

    /// The nodes that the file does not declare in the way that an edited arrow needs: `[*]` for an
    /// arrow from another block, a cluster without an anchor, regions that an arrow now crosses.
    fn nodes_in_another_form(&self) -> HashSet<NodeId> {
        let Job { file, donor, old, new, tree, pairs, .. } = self.job;
        let is_named_by_donor_only = |id: &NodeId| {
            file.spelling(*id).is_none()
                && file.mentions(*id).iter().all(|it| it.1.is_symbol)
                && pairs.nodes.get(id).is_some_and(|&it| donor.spelling(it).is_some())
        };
        let ends = |it: &harelkit_model::Arrow| [it.source, it.target];
        let changed =
            new.arrows().filter(|it| old.arrow(it.id).is_none_or(|old| ends(old) != ends(it)));
        let dropped =
            old.arrows().filter(|it| new.arrow(it.id).is_none_or(|new| ends(new) != ends(it)));
        let mut needed = HashSet::new();
        // The line from a note to its state is a part of the note's own statement.
        let notes = dropped.clone().chain(changed.clone()).flat_map(ends);
        needed.extend(notes.filter(|&it| new.node(it).is_some_and(|it| it.kind == NodeKind::Note)));
        needed.extend(
            dropped
                .flat_map(ends)
                .filter(|it| !file.mentions(*it).is_empty())
                .filter(is_named_by_donor_only),
        );
        needed.extend(self.nodes_losing_their_mentions());
        let moved =
            new.nodes().filter(|it| old.node(it.id).is_none_or(|old| old.parent != it.parent));
        let ends_and_moved = changed.flat_map(ends).chain(moved.map(|it| it.id));
        needed.extend(ends_and_moved.filter(is_named_by_donor_only));
        let crossed_before = crossed_regions(old);
        for region in
            crossed_regions(new).difference(&crossed_before).filter(|it| is_named_by_donor_only(it))
        {
            needed.extend(tree.children(new[*region].parent).iter().map(|it| it.id));
        }
        needed
    }

    /// A node that only arrows mention needs a declaration when the last of those in its block goes.
    fn nodes_losing_their_mentions(&self) -> Vec<NodeId> {
        let Job { file, old, new, .. } = self.job;
        let is_moved = |id: NodeId| new.node(id).is_none_or(|it| it.parent != old[id].parent);
        let is_shaken = |index: Index| match file[index].element {
            Element::Arrow(id) => {
                let ends = [old[id].source, old[id].target];
                new.arrow(id).is_none_or(|it| [it.source, it.target] != ends)
                    || ends.into_iter().any(is_moved)
            }
            Element::Node(id) => is_moved(id),
        };
        let is_lost = |node: &&Node| {
            let mentions = || {
                file.mentions(node.id)
                    .iter()
                    .map(|it| it.0)
                    .filter(|&it| file[it].role != Role::Reference)
            };
            let holds = |it: Index| {
                !is_shaken(it) && (node.parent.is_none() || file.container(it) == node.parent)
            };
            mentions().any(is_shaken) && !mentions().any(holds)
        };
        new.nodes()
            .filter(|it| file.declaration(it.id).is_none())
            .filter(is_lost)
            .map(|it| it.id)
            .collect()
    }

    fn needs_rewriting(&self, node: &Node) -> bool {
        let Job { syntax, file, donor, old, tree, pairs, .. } = self.job;
        let Some(before) = old.node(node.id) else { return true };
        let has_block = file.declaration(node.id).is_some_and(|it| file[it].block.is_some());
        let is_arriving = |child: &&Node| {
            self.failures(child.id) > 0
                || old.node(child.id).is_none_or(|it| it.parent != child.parent)
        };
        let has_inline_body = || {
            pairs
                .nodes
                .get(&node.id)
                .is_some_and(|&it| donor.statements(it).iter().any(|&it| donor[it].is_inline))
        };
        self.failures(node.id) > 1
            || before.kind != node.kind
            || syntax.holds_looks && before.style != node.style
            || !has_block && tree.children(Some(node.id)).iter().any(is_arriving)
            || before.body != node.body && has_inline_body()
    }

    /// False if the new name needs another declaration.
    fn rename(&mut self, node: &Node) -> Done<bool> {
        let Job { syntax, file, donor, old, pairs, .. } = self.job;
        let before = &old[node.id];
        if before.name == node.name && (!syntax.has_body_in_name || before.body == node.body) {
            return Ok(true);
        }
        let Some(&pair) = pairs.nodes.get(&node.id) else { return Ok(false) };
        match (file.name(node.id), donor.name(pair)) {
            (Some((index, own)), Some((donors, name))) => {
                self.replace(index, own, &self.borrow(donors, name))?
            }
            (None, None) if node.kind != NodeKind::Note && file.spelling(node.id).is_some() => {
                self.respell(node.id)?
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Has the whole file mention a node as the donor does.
    fn respell(&mut self, node: NodeId) -> Done {
        self.respelled.insert(node);
        let (file, Some(spelling)) = (&self.job.file, self.spelling(node)) else { return Ok(()) };
        for (index, mention) in file.mentions(node).iter().filter(|it| !it.1.is_symbol) {
            let is_same = match file[*index].is_generated {
                true => spelling == node.as_str(),
                false => *spelling == file.text[mention.span.clone()],
            };
            if !is_same {
                self.replace(*index, mention.span.clone(), spelling)?;
            }
        }
        Ok(())
    }

    /// Among the declarations of a block, and before its arrows, since some tools go by the first
    /// mention of a state. Regions go last.
    pub(super) fn place_for_children(&self, parent: Option<NodeId>, are_regions: bool) -> Place {
        let Job { file, syntax, .. } = self.job;
        let block = match self.block_of(parent) {
            Ok(block) => block,
            Err(place) => return place,
        };
        let members = || file.members(block).iter().copied().filter(|&it| !file[it].is_inline);
        let is_arrow = |&it: &Index| matches!(file[it].element, Element::Arrow(_));
        let last_sibling =
            members().rfind(|it| !is_arrow(it) && file[*it].role == Role::Declaration);
        match (last_sibling, members().find(is_arrow)) {
            _ if are_regions => self.end_of(block),
            (Some(last), _) if !syntax.has_free_arrows => self.after(last),
            (_, Some(arrow)) => self.place_in(block, file.place_up_to(file.place_before(arrow))),
            _ => self.end_of(block),
        }
    }

    pub(super) fn write_nodes(&mut self) -> Done {
        let nodes: Vec<&Node> = self.job.tree.descendants(None).collect();
        for (number, node) in nodes.into_iter().enumerate().rev() {
            let place = self.relocated.get(&node.id).cloned();
            let body = self.write_body(node, place.is_some())?;
            let lines = [self.write_declarations(node, place.is_some())?, body].concat().join("\n");
            if !lines.is_empty() {
                let place = place.unwrap_or_else(|| self.place_for_children(node.parent, false));
                self.put(&place, Rank::Node(number), &lines);
            }
        }
        Ok(())
    }

    /// Returns the statements that go to the node's new place.
    fn write_declarations(&mut self, node: &Node, is_relocated: bool) -> Done<Vec<String>> {
        let file = &self.job.file;
        let main = file.declaration(node.id).filter(|&it| !file[it].is_inline);
        let (is_rewritten, mut lines) = (self.rewritten.contains(&node.id), Vec::new());
        match main {
            Some(main) if is_rewritten && !is_relocated => self.rewrite(node, main)?,
            Some(main)
                if is_rewritten
                    && file[main].inside().is_some()
                    && !self.dissolved.contains(&main) =>
            {
                self.rewrite(node, main)?
            }
            _ if is_rewritten => {
                let comments = main
                    .map(|it| file.place_before(it)..file.extent(it).start)
                    .filter(|it| it.start < it.end);
                if let Some(comments) = comments {
                    lines
                        .extend(file.text[comments.clone()].lines().map(|it| it.trim().to_owned()));
                    self.splices.replace(comments, "");
                }
                main.into_iter().for_each(|it| self.note_loss(it, file[it].span.clone()));
                lines.extend(self.declarations_of_donor(node));
                main.into_iter().try_for_each(|it| self.remove(it))?;
            }
            Some(main) => self.add_block(node.id, main)?,
            None => {}
        }
        let is_moved_whole = is_relocated
            && lines.is_empty()
            && main.is_some_and(|it| !self.dissolved.contains(&it));
        for index in file.with_role(node.id, &Role::Declaration) {
            let is_main = Some(index) == main;
            let has_block = file[index].inside().is_some();
            if is_main && is_moved_whole
                || !is_main
                    && is_relocated
                    && !file[index].is_inline
                    && (has_block || !is_rewritten)
            {
                lines.push(self.take(index)?);
            } else if !is_main
                && !has_block
                && (is_relocated || is_rewritten && !self.job.syntax.has_body_in_name)
            {
                self.remove(index)?;
            }
        }
        Ok(lines)
    }

    /// Replaces a declaration where it stands. A block that stays keeps its inside.
    fn rewrite(&mut self, node: &Node, own: Index) -> Done {
        let Job { file, donor, .. } = self.job;
        let span = file[own].span.clone();
        let insides = self
            .donors(node.id)
            .and_then(|it| Some((it, file[own].inside()?, donor[it].inside()?)));
        let Some((donors, inside, donors_inside)) = insides else {
            self.note_loss(own, span.clone());
            let lines = self.declarations_of_donor(node).join("\n");
            return if lines.is_empty() {
                self.remove(own)
            } else {
                self.replace(own, span, &lines)
            };
        };
        self.note_loss(own, span.start..inside.start);
        let head = self.borrow(donors, donor[donors].span.start..donors_inside.start);
        self.replace(own, span.start..inside.start, &head)?;
        self.replace(
            own,
            inside.end..span.end,
            &donor.text[donors_inside.end..donor[donors].span.end],
        )
    }

    /// With all that has been put into the node's new block.
    fn declarations_of_donor(&mut self, node: &Node) -> Vec<String> {
        let Job { donor, pairs, .. } = self.job;
        let mut declarations = Vec::new();
        for index in pairs
            .nodes
            .get(&node.id)
            .map(|&it| donor.with_role(it, &Role::Declaration))
            .unwrap_or_default()
        {
            let (span, Some(inside)) = (&donor[index].span, donor[index].inside()) else {
                declarations.push(self.borrow_all(index));
                continue;
            };
            let (head, closing) =
                (self.borrow(index, span.start..inside.start), &donor.text[inside.end..span.end]);
            let content =
                self.new_block(node.id, if closing.is_empty() { "" } else { self.indent() });
            declarations.push(format!("{head}\n{content}{closing}").trim().to_owned());
        }
        declarations
    }

    /// The lines that have been put into it, each with its line end.
    fn new_block(&mut self, node: NodeId, indentation: &str) -> String {
        let mut content = self.new_blocks.remove(&node).unwrap_or_default();
        content.sort_by_key(|it| it.0);
        content.iter().map(|it| indented(&it.1, indentation)).collect()
    }

    /// Gives a declaration a block, if something has been put into one for it.
    fn add_block(&mut self, node: NodeId, index: Index) -> Done {
        let content = self.new_block(node, self.indent());
        match &self.job.file[index].block {
            Some(block) if !content.is_empty() => {
                let [open, close] = block.brackets.clone().unwrap_or_default();
                self.replace(index, block.inside.clone(), &format!("{open}\n{content}{close}"))
            }
            _ => Ok(()),
        }
    }
}

/// The regions whose border an arrow crosses.
fn crossed_regions(document: &Document) -> HashSet<NodeId> {
    let regions =
        |end| document.ancestors(end).filter(|it| it.kind == NodeKind::Region).map(|it| it.id);
    let crossed = |(end, other)| regions(end).filter(move |&it| !document.is_within(other, it));
    let ends = document.arrows().flat_map(|it| [(it.source, it.target), (it.target, it.source)]);
    ends.flat_map(crossed).collect()
}
