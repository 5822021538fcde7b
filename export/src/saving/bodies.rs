//! Patches the statements that give a node the lines of its body.

use harelkit_model::Node;
use harelkit_model::source_map::Role;

use super::indexed::{Index, Indexed};
use super::patch::{Done, Job, Patch, Place, Rank};

/// Each statement of a body, with the numbers of its lines in `body` if that has them all.
fn locate(
    text: &Indexed<'_>,
    statements: &[Index],
    body: &str,
) -> Vec<(Index, Option<Vec<usize>>)> {
    let mut free: Vec<Option<&str>> = body.split('\n').map(Some).collect();
    let located = |&index: &Index| {
        let Role::Body(lines) = &text[index].role else { return None };
        let mut claim = |line| {
            let number = free.iter().position(|it| *it == Some(line))?;
            free[number].take().map(|_| number)
        };
        Some((index, lines.split('\n').map(&mut claim).collect()))
    };
    statements.iter().filter_map(located).collect()
}

/// A statement that the patched file will have.
#[derive(Clone, Copy)]
enum Line {
    Kept(Index),
    Borrowed(Index),
}

/// The lines in their order, and the file's statements that go.
type Plan = (Vec<Line>, Vec<Index>);

impl Patch<'_> {
    /// Removes the statements whose lines are gone, and returns the others and the new ones in order.
    fn plan_body(&mut self, node: &Node) -> Done<Plan> {
        let Job { file, donor, pairs, .. } = self.job;
        let is_rewritten = self.rewritten.contains(&node.id);
        let mut own = locate(file, file.statements(node.id), &node.body);
        let is_lost = |it: Index| self.is_homeless(it) || is_rewritten && file[it].is_inline;
        let mut last = 0;
        for (index, numbers) in &mut own {
            let is_in_order = numbers
                .as_ref()
                .is_some_and(|it| it[0] >= last || !self.job.syntax.has_free_arrows);
            numbers.take_if(|_| !is_in_order || is_lost(*index) || self.failures(node.id) > 1);
            last = numbers.as_ref().map_or(last, |it| it[0]);
        }
        let donors = pairs.nodes.get(&node.id).map_or(&[][..], |&it| donor.statements(it));
        let mut lines = Vec::new();
        for (index, numbers) in locate(donor, donors, &node.body) {
            let Some(numbers) = numbers else { continue };
            let is_covered =
                |number| own.iter().any(|it| it.1.as_ref().is_some_and(|it| it.contains(number)));
            if !numbers.iter().all(is_covered) {
                own.iter_mut().for_each(|it| {
                    drop(it.1.take_if(|it| it.iter().any(|it| numbers.contains(it))))
                });
                // An inline one has come with the declaration.
                lines.extend(
                    (!donor[index].is_inline).then_some((numbers[0], Line::Borrowed(index))),
                );
            }
        }
        let (has_new, mut dropped) = (!lines.is_empty(), Vec::new());
        for (index, numbers) in own {
            match numbers {
                Some(numbers) => lines.push((numbers[0], Line::Kept(index))),
                None if is_rewritten && file[index].is_inline => {}
                None => dropped.push(index),
            }
        }
        for &index in &dropped {
            self.remove(index)?;
            if has_new && !file[index].is_inline {
                self.note_loss(index, file[index].span.clone());
            }
        }
        lines.sort_by_key(|it| it.0);
        Ok((lines.into_iter().map(|it| it.1).collect(), dropped))
    }

    /// Returns the statements that go wherever the node is declared, because that place is new.
    pub(super) fn write_body(&mut self, node: &Node, is_relocated: bool) -> Done<Vec<String>> {
        let Job { file, old, .. } = self.job;
        let is_same = old.node(node.id).is_some_and(|it| it.body == node.body);
        let is_disturbed = is_relocated
            || self.rewritten.contains(&node.id)
            || file.statements(node.id).iter().any(|&it| self.is_homeless(it));
        if is_same && !is_disturbed {
            return Ok(Vec::new());
        }
        let is_inside = |it: Index| file.container(it) == Some(node.id);
        let is_usable = |this: &Self, it: Index| {
            !file[it].is_inline && !this.is_homeless(it) && (!is_relocated || is_inside(it))
        };
        let first = file
            .statements(node.id)
            .iter()
            .find(|&&it| matches!(file[it].role, Role::Body(_)) && is_usable(self, it));
        let (mut place, mut carried) = (first.map(|&it| self.before(it)), Vec::new());
        let (lines, dropped) = self.plan_body(node)?;
        for line in lines {
            match line {
                Line::Kept(index) if file[index].is_inline => {}
                Line::Kept(index) if is_relocated && !is_inside(index) => {
                    carried.push(self.take(index)?)
                }
                Line::Kept(index) => place = Some(self.after(index)),
                Line::Borrowed(index) => {
                    let text = self.borrow_all(index);
                    // A line that takes another's place stays under that one's comments.
                    let is_next = |it: &&Index| matches!(place, Some(Place::At(offset, _)) if file.text.get(offset..file.place_before(**it)).is_some_and(|it| it.trim().is_empty()));
                    if let Some(&replaced) =
                        dropped.iter().filter(|&&it| is_usable(self, it)).find(is_next)
                    {
                        place = Some(Place::At(
                            file.extent(replaced).start,
                            file.indentation(file[replaced].span.start).to_owned(),
                        ));
                    }
                    match place.clone().or_else(|| self.place_for_body(node, index, is_relocated)) {
                        Some(place) => self.put(&place, Rank::Body, &text),
                        None => carried.push(text),
                    }
                }
            }
        }
        Ok(carried)
    }

    /// For the first line of a body: at the start of the node's block if the donor has it there, and
    /// else after the node's declaration.
    fn place_for_body(&self, node: &Node, donors: Index, is_relocated: bool) -> Option<Place> {
        let file = &self.job.file;
        if self.donors_container(donors) != Some(node.id) {
            let declarations = file.with_role(node.id, &Role::Declaration);
            return declarations.last().filter(|_| !is_relocated).map(|&it| self.after(it));
        }
        Some(match self.block_of(Some(node.id)) {
            Ok(block) => self.place_in(block, file.place_after(self.inside(block).start)),
            Err(place) => place,
        })
    }
}
