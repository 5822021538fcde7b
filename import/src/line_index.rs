//! Finds the line numbers of many byte offsets in one text.

pub(crate) struct LineIndex {
    ends: Vec<usize>,
}

impl LineIndex {
    pub(crate) fn new(text: &str) -> Self {
        Self { ends: text.match_indices('\n').map(|(offset, _)| offset).collect() }
    }

    /// Counted from 1.
    pub(crate) fn line_of(&self, offset: usize) -> u32 {
        u32::try_from(self.ends.partition_point(|&end| end < offset) + 1).unwrap_or(u32::MAX)
    }
}
