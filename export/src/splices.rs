//! Changes to a text that leave all other bytes as they are. Every format is saved through these.

use std::collections::BTreeMap;
use std::ops::Range;

#[derive(Default)]
pub(crate) struct Splices {
    /// By their start, their end, and for insertions at one place their rank.
    changes: BTreeMap<(usize, usize, u64), String>,
}

impl Splices {
    pub(crate) fn is_empty(&self) -> bool {
        self.changes.is_empty()
    }

    /// Takes the place of any earlier change to the same range. For an empty range it inserts.
    pub(crate) fn replace(&mut self, range: Range<usize>, text: &str) {
        let change = self.changes.entry((range.start, range.end, 0)).or_default();
        if !range.is_empty() {
            change.clear();
        }
        change.push_str(text);
    }

    /// Insertions at one place stand in the order of their ranks, and then of their making.
    pub(crate) fn insert(&mut self, at: usize, rank: u64, text: &str) {
        self.changes.entry((at, at, rank)).or_default().push_str(text);
    }

    pub(crate) fn has_insertion(&self, at: usize, rank: u64) -> bool {
        self.changes.contains_key(&(at, at, rank))
    }

    /// A part of the text with the changes in it. One that lies inside another is void.
    pub(crate) fn apply(&self, text: &str, range: Range<usize>) -> String {
        self.apply_those(text, range, |_| true)
    }

    /// The same for a part that is being moved: without its own removal, and without what has been
    /// put before or after it.
    pub(crate) fn apply_inside(&self, text: &str, range: Range<usize>) -> String {
        let Range { start, end } = range;
        self.apply_those(text, range, |it| ![start..end, start..start, end..end].contains(it))
    }

    fn apply_those(
        &self,
        text: &str,
        range: Range<usize>,
        is_wanted: impl Fn(&Range<usize>) -> bool,
    ) -> String {
        let changes = self.changes.range((range.start, 0, 0)..=(range.end, range.end, u64::MAX));
        let changes = changes.map(|(&(start, end, _), new)| (start..end, new));
        let mut changes = changes.filter(|it| it.0.end <= range.end && is_wanted(&it.0)).peekable();
        let (mut result, mut done) = (String::with_capacity(range.len()), range.start);
        while let Some((old, new)) = changes.next() {
            let is_inside_next =
                !old.is_empty() && changes.peek().is_some_and(|it| it.0.start == old.start);
            if old.start >= done && !is_inside_next {
                result.extend([&text[done..old.start], new]);
                done = old.end;
            }
        }
        result + &text[done..range.end]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_moved_part_takes_its_own_changes_along() {
        let (text, mut splices) = ("one two three", Splices::default());
        splices.replace(4..5, "T");
        splices.replace(4..8, "");
        splices.insert(8, 2, "b ");
        splices.insert(8, 1, "a ");
        assert_eq!(splices.apply_inside(text, 4..8), "Two ");
        assert_eq!(splices.apply(text, 0..text.len()), "one a b three");
    }
}
