//! Reads a Jinja folder's `config.yaml`.

use glob::{MatchOptions, Pattern};
use minijinja::Value;
use minijinja::value::ValueKind;

use super::{TemplateError, text_of};
use crate::File;

pub(super) const FILE: &str = "config.yaml";
const SECTIONS: [&str; 6] =
    ["expr_styles", "stmt_styles", "globals", "filters", "tests", "ignores"];

#[derive(Default)]
pub(super) struct Config {
    text: String,
    sections: Vec<(String, Value)>,
    ignores: Vec<Ignore>,
}

/// A pattern as in `.gitignore`.
struct Ignore {
    pattern: Pattern,
    is_exception: bool,
    is_for_folders: bool,
}

impl Config {
    pub(super) fn read(folder: &[File]) -> Result<Self, TemplateError> {
        let Some(file) = folder.iter().find(|it| it.name == FILE) else {
            return Ok(Self::default());
        };
        let mut config = Self { text: text_of(file)?, ..Self::default() };
        let root = harelkit_import::read_yaml(&config.text)
            .map_err(|diagnostic| TemplateError { file: Some(FILE.to_owned()), diagnostic })?;
        config.sections = config.table(&Value::from_serialize(root), &[])?;
        if let Some((key, _)) = config.sections.iter().find(|it| !SECTIONS.contains(&&*it.0)) {
            let message = format!("this is none of the keys {}", SECTIONS.join(", "));
            return Err(config.error(&[key], &message));
        }
        let list = config.value("ignores");
        if list.is_true() && list.kind() != ValueKind::Seq {
            return Err(config.error(&["ignores"], "this must be a list of patterns"));
        }
        for pattern in list.try_iter().into_iter().flatten().map(|it| it.to_string()) {
            let ignore = Ignore::new(pattern.trim()).map_err(|error| {
                config.error(&["ignores"], &format!("`{pattern}` is no pattern: {}", error.msg))
            })?;
            config.ignores.push(ignore);
        }
        Ok(config)
    }

    fn value(&self, section: &str) -> Value {
        self.sections.iter().find(|it| it.0 == section).map(|it| it.1.clone()).unwrap_or_default()
    }

    pub(super) fn section(&self, name: &str) -> Result<Vec<(String, Value)>, TemplateError> {
        self.table(&self.value(name), &[name])
    }

    /// The entries of the value at a path of keys.
    pub(super) fn table(
        &self,
        value: &Value,
        path: &[&str],
    ) -> Result<Vec<(String, Value)>, TemplateError> {
        if value.is_none() || value.is_undefined() {
            return Ok(Vec::new());
        }
        let entries = value.as_object().filter(|_| value.kind() == ValueKind::Map);
        let entries = entries.and_then(|it| it.try_iter_pairs());
        let entries = entries.ok_or_else(|| self.error(path, "this must be a mapping"))?;
        Ok(entries.map(|(key, value)| (key.to_string(), value)).collect())
    }

    /// On the line of the last of the keys that starts one.
    pub(super) fn error(&self, path: &[&str], message: &str) -> TemplateError {
        let mut lines = self.text.lines().zip(1..);
        let line_of = |key: &&str| {
            let is_key = |text: &str| {
                let rest = text.trim_start_matches([' ', '"', '\'']).strip_prefix(*key);
                rest.is_some_and(|it| it.trim_start_matches([' ', '"', '\'']).starts_with(':'))
            };
            lines.find(|it| is_key(it.0)).map(|it| it.1)
        };
        let line = path.iter().map_while(line_of).last();
        let place =
            if path.is_empty() { String::new() } else { format!("in `{}`: ", path.join(".")) };
        TemplateError::new(FILE, line.or(Some(1)), place + message)
    }

    /// The last pattern that matches the file, or a folder around it, decides.
    pub(super) fn ignores(&self, name: &str) -> bool {
        let options = MatchOptions { require_literal_separator: true, ..MatchOptions::new() };
        let matches = |ignore: &&Ignore| {
            let folders = name.match_indices('/').map(|(end, _)| &name[..end]);
            let mut paths = folders.chain((!ignore.is_for_folders).then_some(name));
            paths.any(|path| ignore.pattern.matches_with(path, options))
        };
        self.ignores.iter().rfind(matches).is_some_and(|it| !it.is_exception)
    }
}

impl Ignore {
    fn new(text: &str) -> Result<Self, glob::PatternError> {
        let path = text.strip_prefix('!').unwrap_or(text).trim_end_matches('/');
        let anywhere = if path.contains('/') { "" } else { "**/" };
        Ok(Self {
            pattern: Pattern::new(&format!("{anywhere}{}", path.trim_start_matches('/')))?,
            is_exception: text.starts_with('!'),
            is_for_folders: text.ends_with('/'),
        })
    }
}
