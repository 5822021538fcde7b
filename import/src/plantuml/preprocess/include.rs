//! `!include` and its variants.

use std::collections::HashSet;

use harelkit_model::limits::{FILE_BYTES, FILE_MIB, INCLUDE_DEPTH, INCLUDES};
use harelkit_model::{Diagnostic, codes};

use super::Preprocessor;
use super::scan::directive;
use crate::plantuml::lines::{self, Line, Section};
use crate::{size_precheck, text};

#[derive(Default)]
pub(super) struct Includes {
    /// The files being included, outermost first.
    open: Vec<String>,
    /// Those that the diagram has included.
    pub(super) seen: HashSet<String>,
    count: usize,
    bytes: u64,
}

impl Preprocessor<'_> {
    pub(super) fn include(&mut self, word: &str, written: &str, line: &Line) {
        let written = self.substitute(written, line);
        let written = written.trim_matches('"');
        let is_remote = written.contains("://") || written.replace('\\', "/").starts_with("//");
        if is_remote || written.starts_with('<') {
            let message = format!("`{written}` was skipped: only local files are included");
            self.report(line, Diagnostic::warning(codes::SKIPPED_INCLUDE, message));
            return self.output.push(Line { text: format!("!{word} {written}"), ..line.clone() });
        }
        self.first_include.get_or_insert(line.position.line);
        let (name, part) = written.split_once('!').unwrap_or((written, ""));
        let path = resolve(self.includes.open.last().map_or("", String::as_str), name);
        let key = format!("{path}!{part}");
        let is_repeated =
            !self.includes.seen.insert(key.clone()) && !self.includes.open.contains(&key);
        if is_repeated && !matches!(word, "include_many" | "includesub") {
            return;
        }
        match self.load(&key, &path, part, line) {
            Ok(lines) => {
                self.includes.open.push(key);
                self.expand(lines);
                self.includes.open.pop();
            }
            Err(cause) => {
                let message = format!("cannot include `{written}`: {cause}");
                self.report(line, Diagnostic::error(codes::INCLUDE, message));
            }
        }
    }

    fn load(&mut self, key: &str, path: &str, part: &str, at: &Line) -> Result<Vec<Line>, String> {
        self.includes.count += 1;
        if self.includes.open.iter().any(|it| it == key) {
            return Err("it includes itself".to_owned());
        } else if self.includes.open.len() >= INCLUDE_DEPTH {
            return Err(format!("includes are nested deeper than the limit of {INCLUDE_DEPTH}"));
        } else if self.includes.count > INCLUDES {
            return Err(format!("there are more than the limit of {INCLUDES} includes"));
        }
        let too_much = || format!("the included files hold more than the limit of {FILE_MIB} MiB");
        if self.includes.bytes > FILE_BYTES {
            return Err(too_much());
        }
        let read = self.options.read_neighbour.ok_or("there is no folder to look in")?;
        let bytes = read(path).map_err(|error| error.to_string())?;
        let (text, remarks) =
            text::decode(&bytes, self.options.encoding).map_err(|it| it.message)?;
        self.includes.bytes += text.len() as u64;
        if self.includes.bytes > FILE_BYTES {
            return Err(too_much());
        }
        size_precheck::run(&text, |text, counter| counter.statements(text))
            .map_err(|it| it.message)?;
        for mut remark in remarks {
            remark.message = format!("in {path}: {}", remark.message);
            self.report(at, remark);
        }
        let origin = Some((path.into(), at.position.line));
        let file = lines::split(&text, origin, &mut self.diagnostics);
        self.has_included_bare_text |= !file.has_markers && path.to_lowercase().ends_with(".txt");
        select(file.sections, part).ok_or_else(|| format!("it has no part `{part}`"))
    }
}

/// The diagram of that number or id, or the lines between `!startsub` and `!endsub`.
fn select(mut sections: Vec<Section>, part: &str) -> Option<Vec<Line>> {
    let number = if part.is_empty() { Some(0) } else { part.parse().ok() };
    if let Some(index) = number.or_else(|| sections.iter().position(|it| it.name == part)) {
        return (index < sections.len()).then(|| sections.swap_remove(index).lines);
    }
    let mut is_inside = false;
    let mut lines: Vec<Line> = sections.into_iter().flat_map(|it| it.lines).collect();
    lines.retain(|line| {
        match directive(line) {
            Some(("startsub", name)) => is_inside = name == part,
            Some(("endsub", _)) => is_inside = false,
            _ => {}
        }
        is_inside
    });
    (!lines.is_empty()).then_some(lines)
}

/// The path of a file that `includer` names, from the folder of the file that was opened.
fn resolve(includer: &str, name: &str) -> String {
    let name = name.replace('\\', "/");
    let is_absolute = name.starts_with('/') || name.get(1..3) == Some(":/");
    let mut parts: Vec<&str> = if is_absolute { Vec::new() } else { includer.split('/').collect() };
    parts.pop();
    for part in name.split('/') {
        match part {
            "." => {}
            ".." if parts.last().is_some_and(|it| !matches!(*it, ".." | "")) => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}
