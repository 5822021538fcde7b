//! Gathers the options of all `$CONFIG` blocks, and makes settings of them.

use harelkit_model::{Diagnostic, Place, Settings, codes};
use indexmap::IndexMap;

use super::{host_code, trigger_map, without_comments};

/// The sections that a yEd node names without a dot: `$CONFIG: JavaScriptClassCode`.
const SECTIONS: [&str; 6] = ["JavaScript", "TypeScript", "CSharp", "Python", "Java", "Cpp"];

/// The ends of the options that only steer StateSmith, or name and format its files.
const WITHOUT_CODE: [&str; 7] = [
    "FileExtension",
    "CEnumDeclarer",
    "IncludeGuardLabel",
    "PrivatePrefix",
    "UseExportOnClass",
    "UseNullable",
    "UseStdBool",
];

struct Value {
    text: String,
    place: Place,
    is_applied: bool,
}

/// Options are named as in TOML, without `RenderConfig.`: `C.HFileIncludes`.
#[derive(Default)]
pub(crate) struct Config {
    options: IndexMap<String, Value>,
    problems: Vec<Diagnostic>,
}

impl Config {
    /// Takes a block that starts with `$CONFIG: NAME`, and passes over any other.
    pub(crate) fn add(&mut self, block: &str, place: Place) {
        let (heading, text) = block.trim_start().split_once('\n').unwrap_or((block, ""));
        let Some((mark, name)) = heading.split_once(':') else { return };
        let name = name.trim();
        if !mark.trim().eq_ignore_ascii_case("$config") {
            return;
        } else if name.eq_ignore_ascii_case("toml") {
            return self.add_toml(text, place);
        }
        let in_section = |it: &&str| Some(format!("{it}.{}", name.strip_prefix(*it)?));
        let key = match SECTIONS.iter().find_map(in_section) {
            Some(key) => key,
            None if ["HFile", "CFile", "CEnum"].iter().any(|it| name.starts_with(it)) => {
                format!("C.{name}")
            }
            None => name.to_owned(),
        };
        self.append(key, text, place);
    }

    fn add_toml(&mut self, text: &str, place: Place) {
        let mut pending = match text.parse() {
            Ok(table) => vec![(String::new(), toml::Value::Table(table))],
            Err(error) => {
                let line = error.span().map_or(0, |it| text[..it.start].matches('\n').count());
                let message = format!(
                    "`$CONFIG` is not applied: in its line {}, {}",
                    line + 2,
                    error.message().trim()
                );
                return self.report(Diagnostic::error(codes::CONFIG, message), place);
            }
        };
        while let Some((path, value)) = pending.pop() {
            let key = path.trim_start_matches('.').trim_start_matches("RenderConfig.").to_owned();
            match value {
                toml::Value::Table(table) => {
                    pending.extend(
                        table.into_iter().rev().map(|it| (format!("{path}.{}", it.0), it.1)),
                    );
                }
                toml::Value::String(text) => self.append(key, &text, place),
                other => self.append(key, &other.to_string(), place),
            }
        }
    }

    /// StateSmith joins the texts of an option that is given twice.
    fn append(&mut self, key: String, text: &str, place: Place) {
        let new = Value { text: String::new(), place, is_applied: false };
        let known = &mut self.options.entry(key).or_insert(new).text;
        *known = [known.as_str(), &unindented(text)].join("\n").trim().to_owned();
    }

    fn report(&mut self, mut problem: Diagnostic, place: Place) {
        problem.place = place;
        self.problems.push(problem);
    }

    pub(super) fn keys(&self) -> impl Iterator<Item = &str> {
        self.options.keys().map(String::as_str)
    }

    /// Empty for an option that is not given.
    pub(super) fn text(&self, key: &str) -> &str {
        self.options.get(key).map_or("", |it| &it.text)
    }

    /// Whether an option holds more than comments.
    pub(super) fn has_code(&self, key: &str) -> bool {
        let is_code = |line: &str| !line.trim().is_empty() && !line.trim().starts_with("# ");
        without_comments(self.text(key)).lines().any(is_code)
    }

    /// The text of an option, which then counts as applied.
    pub(super) fn take(&mut self, key: &str) -> String {
        self.options.get_mut(key).into_iter().for_each(|it| it.is_applied = true);
        self.text(key).to_owned()
    }

    /// The settings of the diagram. Each option that they do not hold is named in a diagnostic.
    pub(crate) fn settings(mut self, diagnostics: &mut Vec<Diagnostic>) -> Settings {
        let mut settings = super::usual_settings();
        let (groups, unread) = trigger_map::parse(&self.take("TriggerMap"));
        settings.event_groups = groups;
        for line in unread {
            let message = format!("in `TriggerMap`, `{line}` is no rule such as `KEY => UP, DOWN`");
            self.report(
                Diagnostic::error(codes::CONFIG, message),
                self.options["TriggerMap"].place,
            );
        }
        settings.events = self.events();
        settings.host_code = host_code::of(&mut self);
        self.name_the_rest();
        diagnostics.append(&mut self.problems);
        settings
    }

    /// The numbers that the list may give to events are not carried over.
    fn events(&mut self) -> Vec<String> {
        let list = self.text("EventCommaList").to_owned();
        if !list.contains('=') {
            self.take("EventCommaList");
        }
        let names = list.split([',', '\n']).filter_map(|it| it.split('=').next()).map(str::trim);
        names.filter(|it| !it.is_empty()).map(str::to_owned).collect()
    }

    fn name_the_rest(&mut self) {
        let rest = self.options.iter().filter(|it| !it.1.is_applied && !it.1.text.is_empty());
        let bears_on_code = |key: &str| {
            !key.starts_with("SmRunnerSettings.")
                && !WITHOUT_CODE.iter().any(|it| key.ends_with(it))
                && self.has_code(key)
        };
        let (grave, slight): (Vec<_>, Vec<_>) = rest.partition(|it| bears_on_code(it.0));
        let naming = |options: &[(&String, &Value)], make: fn(_, String) -> Diagnostic| {
            let names: Vec<String> = options.iter().map(|it| format!("`{}`", it.0)).collect();
            let message =
                format!("generated code does not follow `$CONFIG` in {}", names.join(", "));
            let mut diagnostic = make(codes::CONFIG, message);
            diagnostic.place = options.first()?.1.place;
            Some(diagnostic)
        };
        let found = [naming(&grave, Diagnostic::warning), naming(&slight, Diagnostic::note)];
        self.problems.extend(found.into_iter().flatten());
    }
}

/// The lines without the indentation that they share.
fn unindented(text: &str) -> String {
    let indentation = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let shared = text.lines().filter(|it| !it.trim().is_empty()).map(indentation).min();
    let lines = text.lines().map(|it| it.get(shared.unwrap_or(0)..).unwrap_or("").trim_end());
    lines.collect::<Vec<_>>().join("\n")
}
