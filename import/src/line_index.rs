//! Finds the line numbers of many byte offsets in one text.

pub(crate) struct LineIndex {
    ends: Vec<usize>,
}

impl LineIndex {
    pub(crate) fn new(text: &str) -> Self {
        Self { ends: text.match_indices('\n').map(|(offset, _)| offset).collect() }
    }

    /// The line and the character in it, both counted from 1.
    pub(crate) fn position_of(&self, text: &str, offset: usize) -> (u32, u32) {
        let line = self.line_of(offset);
        let start = (line as usize).checked_sub(2).map_or(0, |it| self.ends[it] + 1);
        (line, u32::try_from(text[start..offset].chars().count() + 1).unwrap_or(u32::MAX))
    }

    /// Counted from 1.
    pub(crate) fn line_of(&self, offset: usize) -> u32 {
        u32::try_from(self.ends.partition_point(|&end| end < offset) + 1).unwrap_or(u32::MAX)
    }
}
