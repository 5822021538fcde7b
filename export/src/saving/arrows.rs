//! Patches the statements of arrows, and keeps those of each source in the order in which they are
//! tried.

use std::collections::HashMap;

use harelkit_model::source_map::{MentionKind, Role};
use harelkit_model::{Arrow, ArrowKind, Element, NodeId};
use indexmap::IndexMap;

use super::indexed::Index;
use super::patch::{Done, Job, Patch, Place, Rank};
use super::style::unindented;

/// What becomes of an arrow's statement.
struct Plan<'a> {
    arrow: &'a Arrow,
    number: usize,
    own: Option<Index>,
    /// Whether the donor's statement takes its place.
    is_borrowed: bool,
    stays: bool,
}

impl<'a> Patch<'a> {
    pub(super) fn write_arrows(&mut self) -> Done {
        let mut by_source: IndexMap<NodeId, Vec<Plan<'a>>> = IndexMap::new();
        for (number, arrow) in self.job.new.arrows().enumerate() {
            let plans = by_source.entry(arrow.source).or_default();
            let mut plan = self.plan_arrow(arrow, number)?;
            let previous = plans.iter().rfind(|it| it.stays && it.arrow.kind != ArrowKind::Link);
            let start = |it: &Plan<'_>| it.own.map(|it| self.job.file[it].span.start);
            plan.stays &= arrow.kind == ArrowKind::Link
                || previous.is_none_or(|it| start(it) <= start(&plan));
            plans.push(plan);
        }
        self.split_shared(&mut by_source)?;
        let mut ends = HashMap::new();
        by_source.values().try_for_each(|plans| self.place_arrows(plans, &mut ends))
    }

    fn plan_arrow(&mut self, arrow: &'a Arrow, number: usize) -> Done<Plan<'a>> {
        let Job { syntax, file, old, .. } = self.job;
        let (Some(own), Some(before)) = (file.declaration(arrow.id), old.arrow(arrow.id)) else {
            let is_borrowed = !old.arrow(arrow.id).is_some_and(|it| it.behaves_like(arrow));
            let is_borrowed = is_borrowed
                || self.failures(arrow.id) > 0
                || self.rewritten.contains(&arrow.source);
            return Ok(Plan { arrow, number, own: None, is_borrowed, stays: false });
        };
        let ends = [arrow.source, arrow.target];
        let is_disturbed = [before.source, before.target] != ends
            || self.is_homeless(own)
            || self.failures(arrow.id) > 0
            || ends.iter().any(|it| self.relocated.contains_key(it));
        let fits = |container| !is_disturbed || self.fits(arrow, container);
        let stays = !self.is_homeless(own)
            && self.failures(arrow.id) < 2
            && (file[own].is_inline || fits(file.container(own)));
        let has_symbol = file[own].mentions.iter().any(|it| it.is_symbol);
        let is_respelled = |it: &harelkit_model::source_map::Mention| {
            self.respelled.contains(&it.node) && (it.is_symbol || self.spelling(it.node).is_none())
        };
        let is_borrowed = self.failures(arrow.id) > 0
            || before.kind != arrow.kind
            || syntax.holds_looks
                && (before.style != arrow.style || before.captions != arrow.captions)
            || !stays && has_symbol
            || file[own].mentions.iter().any(is_respelled)
            || !self.reconnect(own, before, arrow)?
            || !self.relabel(own, before, arrow)?;
        Ok(Plan { arrow, number, own: Some(own), is_borrowed, stays })
    }

    /// Whether an arrow can be written in the block of a node.
    fn fits(&self, arrow: &Arrow, container: Option<NodeId>) -> bool {
        let Job { syntax, new, .. } = self.job;
        let Some(donors) = self.donors(arrow.id) else { return false };
        let is_top = container.is_none_or(|it| {
            new.node(it).is_some_and(|it| it.kind == harelkit_model::NodeKind::Machine)
        });
        let are_named = [arrow.source, arrow.target].iter().all(|&it| self.spelling(it).is_some());
        let holds_both = container.is_some_and(|it| {
            [arrow.source, arrow.target].iter().all(|&end| new[end].parent == Some(it))
        });
        container == self.donors_container(donors)
            || syntax.has_free_arrows && are_named && (is_top || holds_both)
    }

    /// Changes the mentions of the ends that have changed. False if that is not enough.
    fn reconnect(&mut self, own: Index, before: &Arrow, arrow: &Arrow) -> Done<bool> {
        let ends = [
            (MentionKind::Source, before.source, arrow.source),
            (MentionKind::Target, before.target, arrow.target),
        ];
        for (kind, _, end) in ends.into_iter().filter(|it| it.1 != it.2) {
            let file = &self.job.file;
            let mention = file[own].mentions.iter().find(|it| it.kind == kind);
            // An edge to a cluster needs an attribute too.
            let is_plain =
                !self.job.syntax.has_body_in_name || self.job.tree.children(Some(end)).is_empty();
            match mention
                .zip(self.spelling(end))
                .filter(|_| is_plain && file.sharing(own).len() == 1)
            {
                Some((mention, spelling)) => self.replace(own, mention.span.clone(), spelling)?,
                None => return Ok(false),
            }
        }
        Ok(true)
    }

    /// Changes just the label. False if the statement has no place for it.
    fn relabel(&mut self, own: Index, before: &Arrow, arrow: &Arrow) -> Done<bool> {
        let Job { file, donor, .. } = self.job;
        if before.label == arrow.label {
            return Ok(true);
        }
        let Some(donors) = self.donors(arrow.id).filter(|_| file.sharing(own).len() == 1) else {
            return Ok(false);
        };
        let texts = file[own].text.clone().zip(donor[donors].text.clone());
        let Some((part, new)) = texts.or(file[own].tail.clone().zip(donor[donors].tail.clone()))
        else {
            return Ok(false);
        };
        self.replace(own, part, &self.borrow(donors, new)).map(|()| true)
    }

    /// A statement of several arrows is taken apart if one of them changes or goes.
    fn split_shared(&mut self, by_source: &mut IndexMap<NodeId, Vec<Plan<'a>>>) -> Done {
        let Job { file, new, .. } = self.job;
        let plans = by_source.values().flatten();
        let changed = plans.filter(|it| it.is_borrowed || !it.stays).filter_map(|it| it.own);
        let deleted = (0..file.map.statements.len()).filter(|&it| !new.contains(file[it].element));
        let shared = changed.chain(deleted).map(|it| file.sharing(it)).filter(|it| it.len() > 1);
        let split: std::collections::HashSet<Index> = shared.flatten().collect();
        for plan in by_source.values_mut().flatten() {
            if let Some(own) = plan.own.filter(|it| split.contains(it)) {
                plan.is_borrowed = true;
                self.check_is_own(own)?;
            }
        }
        Ok(())
    }

    /// `ends` caches the place after the last arrow of each node's block.
    fn place_arrows(
        &mut self,
        plans: &[Plan<'_>],
        ends: &mut HashMap<Option<NodeId>, Place>,
    ) -> Done {
        let file = &self.job.file;
        let staying = |it: &Plan<'_>| it.own.filter(|&own| it.stays && !file[own].is_inline);
        let mut previous: Option<(Place, Option<NodeId>)> = None;
        for (index, plan) in plans.iter().enumerate() {
            if let Some(own) = plan.own.filter(|_| plan.stays) {
                self.rewrite_arrow(plan, own)?;
                previous = staying(plan).map(|it| (self.after(it), file.container(it)));
                continue;
            }
            let Some(donors) =
                self.donors(plan.arrow.id).filter(|_| plan.own.is_some() || plan.is_borrowed)
            else {
                plan.own.into_iter().try_for_each(|it| self.remove(it))?;
                continue;
            };
            let lines = self.lines_of_arrow(plan, donors)?;
            if self.job.donor[donors].is_inline {
                self.put_inline(plan, donors)?;
                continue;
            }
            let next = plans[index + 1..].iter().find_map(staying);
            let beside = previous.take().or(next.map(|it| (self.before(it), file.container(it))));
            let container = self.donors_container(donors);
            let is_good = |it: &(Place, Option<NodeId>)| {
                self.fits(plan.arrow, it.1) && self.follows_declarations(plan.arrow, &it.0)
            };
            let place = beside.filter(is_good).unwrap_or_else(|| {
                let end = ends
                    .entry(container)
                    .or_insert_with(|| self.after_arrows_of(container))
                    .clone();
                let is_late_enough = self.follows_declarations(plan.arrow, &end);
                (
                    self.block_of(container)
                        .ok()
                        .filter(|_| !is_late_enough)
                        .map_or(end, |it| self.end_of(it)),
                    container,
                )
            });
            self.put(&place.0, Rank::Arrow(plan.number), &lines);
            previous = Some(place);
        }
        Ok(())
    }

    fn rewrite_arrow(&mut self, plan: &Plan<'_>, own: Index) -> Done {
        let Job { file, donor, .. } = self.job;
        if !plan.is_borrowed {
            return Ok(());
        }
        let Some(donors) = self.donors(plan.arrow.id) else { return self.remove(own) };
        let lines = self.borrow_arrow(plan, donors)?;
        if file.sharing(own).len() > 1 {
            self.put(&self.after(own), Rank::Arrow(plan.number), &lines);
            self.remove(own)
        } else if file[own].is_inline == donor[donors].is_inline {
            self.replace(own, file[own].span.clone(), &lines)
        } else {
            // The other form is written with the declaration, or in its block, in a later round.
            self.remove(own)
        }
    }

    /// The donor's statement and what is attached to it. The file's attachments are removed.
    fn borrow_arrow(&mut self, plan: &Plan<'_>, donors: Index) -> Done<String> {
        let Job { syntax, file, donor, .. } = self.job;
        file.with_role(plan.arrow.id, &Role::Attachment)
            .into_iter()
            .try_for_each(|it| self.remove(it))?;
        let statements = donor.statements(donor[donors].element).iter();
        let lines = statements.map(|&it| self.borrow_all(it)).collect::<Vec<_>>().join("\n");
        let Some(own) = plan.own else { return Ok(lines) };
        let old =
            unindented(&file.text[file[own].span.clone()], file.indentation(file[own].span.start));
        let carried = (syntax.carry_over)(&old, &lines);
        if carried.is_none() || file.has_comment(&old) {
            self.note_loss(own, file[own].span.clone());
        }
        Ok(carried.unwrap_or(lines))
    }

    /// Those of an arrow that goes to a new place. Its old ones are removed.
    fn lines_of_arrow(&mut self, plan: &Plan<'_>, donors: Index) -> Done<String> {
        let file = &self.job.file;
        if plan.is_borrowed {
            plan.own.into_iter().try_for_each(|it| self.remove(it))?;
            return self.borrow_arrow(plan, donors);
        }
        let taken = file.statements(plan.arrow.id).iter().map(|&it| self.take(it));
        Ok(taken.collect::<Done<Vec<_>>>()?.join("\n"))
    }

    /// A new arrow that is an attribute takes the place of the one that its block had.
    fn put_inline(&mut self, plan: &Plan<'_>, donors: Index) -> Done {
        let Job { file, old, new, .. } = self.job;
        let parent = new[plan.arrow.source].parent;
        if parent.is_some_and(|it| self.rewritten.contains(&it)) {
            return Ok(());
        }
        let is_former = |it: &Index| match file[*it].element {
            Element::Arrow(id) => file[*it].is_inline && old[old[id].source].parent == parent,
            Element::Node(_) => false,
        };
        let former = (0..file.map.statements.len()).find(is_former);
        former
            .map_or(Ok(()), |it| self.replace(it, file[it].span.clone(), &self.borrow_all(donors)))
    }

    fn after_arrows_of(&self, container: Option<NodeId>) -> Place {
        let file = &self.job.file;
        let is_arrow =
            |it: &&Index| matches!(file[**it].element, Element::Arrow(_)) && !file[**it].is_inline;
        match self.block_of(container) {
            Ok(block) => file
                .members(block)
                .iter()
                .rfind(is_arrow)
                .map_or_else(|| self.end_of(block), |&it| self.after(it)),
            Err(place) => place,
        }
    }

    /// Whether a place comes after the new declarations of an arrow's ends.
    fn follows_declarations(&self, arrow: &Arrow, place: &Place) -> bool {
        let (Place::At(offset, _), true) = (place, self.job.syntax.has_free_arrows) else {
            return true;
        };
        let new = self.job.new;
        let lineage = |end: NodeId| new.ancestors(end).map(|it| it.id).chain([end]);
        let outermost = |end| {
            lineage(end)
                .filter_map(|it| Some((new.ancestors(it).count(), self.relocated.get(&it)?)))
                .min_by_key(|it| it.0)
        };
        [arrow.source, arrow.target]
            .into_iter()
            .filter_map(outermost)
            .all(|it| !matches!(it.1, Place::At(declared, _) if declared > offset))
    }
}
