//! The one place where bytes become text.

use harelkit_model::Diagnostic;

/// The text of a file, and a warning if its encoding had to be guessed.
pub(crate) fn decode(
    bytes: &[u8],
    label: Option<&str>,
) -> Result<(String, Vec<Diagnostic>), Diagnostic> {
    let encoding = match label {
        Some(label) => encoding_rs::Encoding::for_label(label.as_bytes()).ok_or_else(|| {
            Diagnostic::error("encoding", format!("there is no encoding `{label}`"))
        })?,
        None => encoding_rs::UTF_8,
    };
    let (text, encoding, is_malformed) = encoding.decode(bytes);
    if is_malformed {
        return Err(Diagnostic::error(
            "encoding",
            format!("the file is not {} text", encoding.name()),
        ));
    }
    Ok((text.replace("\r\n", "\n").replace('\r', "\n"), Vec::new()))
}

/// Finds the lines of many offsets into one text.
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
