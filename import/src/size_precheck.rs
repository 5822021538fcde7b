//! Counts the elements that a large text declares before anything is built from it, so that a file
//! beyond the limits is refused quickly.
//!
//! Each format's count is a shallow scan, which leaves out elements that the text only implies.
//! Where a short text can expand into many elements, the reader counts them itself. `bounds` makes
//! the final check.

use std::collections::HashSet;

use harelkit_model::{Diagnostic, codes, limits};

/// A shorter text cannot spell out more than the limits allow, and is soon read.
const LONGEST_UNCOUNTED: usize = 1 << 20;

pub(crate) type Verdict = Result<(), Diagnostic>;

/// Goes through a text of one format.
pub(crate) type Count = for<'a> fn(&'a str, &mut SizeCounter<'a>) -> Verdict;

/// Each method fails as soon as a limit is passed.
#[derive(Default)]
pub(crate) struct SizeCounter<'a> {
    nodes: usize,
    arrows: usize,
    depth: usize,
    copied: u64,
    names: HashSet<&'a str>,
}

pub(crate) fn run(text: &str, count: Count) -> Verdict {
    if text.len() <= LONGEST_UNCOUNTED {
        return Ok(());
    }
    check("lines", text.bytes().filter(|&it| it == b'\n').count(), limits::LINES)?;
    count(text, &mut SizeCounter::default())
}

pub(crate) fn check(what: &str, count: usize, limit: usize) -> Verdict {
    if count <= limit {
        return Ok(());
    }
    let message = format!("the file has more than the limit of {limit} {what}: split it");
    Err(Diagnostic::error(codes::LIMIT, message))
}

pub(crate) fn too_deep() -> Diagnostic {
    let message = format!("the file is nested deeper than the limit of {} levels", limits::NESTING);
    Diagnostic::error(codes::LIMIT, message)
}

impl<'a> SizeCounter<'a> {
    pub(crate) fn nodes(&mut self, count: usize) -> Verdict {
        self.nodes = self.nodes.saturating_add(count);
        check("nodes", self.nodes, limits::NODES)
    }

    pub(crate) fn arrows(&mut self, count: usize) -> Verdict {
        self.arrows = self.arrows.saturating_add(count);
        check("arrows", self.arrows, limits::ARROWS)
    }

    /// A node that may have been mentioned before.
    pub(crate) fn mention(&mut self, name: &'a str) -> Verdict {
        let is_new = !name.is_empty() && self.names.insert(name);
        self.nodes(usize::from(is_new))
    }

    /// Text that is written once, and that so many nodes or arrows each get a copy of.
    pub(crate) fn copies(&mut self, count: usize, length: usize) -> Verdict {
        self.copied = self.copied.saturating_add((count as u64).saturating_mul(length as u64));
        if self.copied <= limits::FILE_BYTES {
            return Ok(());
        }
        let message = format!(
            "written out for each node and arrow, the file's text passes the limit of {} MiB",
            limits::FILE_MIB
        );
        Err(Diagnostic::error(codes::LIMIT, message))
    }

    pub(crate) fn open(&mut self) -> Verdict {
        self.depth += 1;
        if self.depth > limits::NESTING { Err(too_deep()) } else { Ok(()) }
    }

    pub(crate) fn close(&mut self) {
        self.depth = self.depth.saturating_sub(1);
    }

    /// For XML, with the names of the elements that are nodes, and of those that are arrows.
    pub(crate) fn tags(&mut self, text: &str, nodes: &[&str], arrows: &[&str]) -> Verdict {
        let is_end = |byte: u8| byte.is_ascii_whitespace() || matches!(byte, b'>' | b'/');
        for (index, tag) in text.split('<').filter(|it| !it.starts_with('/')).enumerate() {
            check("XML elements", index, limits::XML_ELEMENTS)?;
            let name = &tag[..tag.bytes().position(is_end).unwrap_or(tag.len())];
            let name = name.bytes().position(|it| it == b':').map_or(name, |it| &name[it + 1..]);
            self.nodes(usize::from(nodes.contains(&name)))?;
            self.arrows(usize::from(arrows.contains(&name)))?;
        }
        Ok(())
    }

    /// For the statements that PlantUML and Mermaid have in common.
    pub(crate) fn statements(&mut self, text: &'a str) -> Verdict {
        for line in text.lines().map(str::trim).filter(|it| !it.starts_with(['\'', '%', '!'])) {
            let (head, tail) = line.split_once(':').unzip();
            for statement in head.unwrap_or(line).split(';') {
                self.statement(statement.trim(), tail.is_some())?;
            }
        }
        Ok(())
    }

    fn statement(&mut self, text: &'a str, has_colon: bool) -> Verdict {
        let mut words = text.split(|it: char| !it.is_alphanumeric() && it != '_');
        let first = words.next().unwrap_or_default();
        if first.eq_ignore_ascii_case("state") {
            let mut words = words.filter(|it| !it.is_empty());
            let alias = words.clone().skip_while(|it| *it != "as").nth(1);
            self.mention(alias.or(words.next()).unwrap_or_default())?;
            return if text.ends_with('{') { self.open() } else { Ok(()) };
        } else if text.contains('-') && text.contains(['>', '<']) {
            self.arrows(1)?;
            self.mention(first)?;
            self.mention(words.next_back().unwrap_or_default())?;
        } else if text.starts_with('}') || text.eq_ignore_ascii_case("end state") {
            self.close();
        } else if first.eq_ignore_ascii_case("note") {
            self.nodes(1)?;
        } else if has_colon || first == text {
            self.mention(first)?;
        }
        Ok(())
    }
}
