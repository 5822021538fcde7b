//! Gives a new name to every use of an event, a hook, a state or anything that is declared, and leaves the rest
//! of each text as it was written.

use std::collections::{HashMap, HashSet};

use crate::declaration::{self, Vocabulary};
use crate::expression::syntax::{self, Syntax};
use crate::label::{name_of, offset_in};
pub use crate::mention::Symbol;
use crate::mention::{self, Mentions, TextKind};
use crate::{Document, Edit, Element, Node, NodeId, Settings, fold_space};

/// One edit for each text that changes. Empty if `new` is blank, or must be one word and is not.
pub fn edits(document: &Document, symbol: Symbol, old: &str, new: &str) -> Vec<Edit> {
    let (old, new) = (&fold_space(old), &fold_space(new));
    let is_identifier = syntax::parse(new) == Some(Syntax::Name(new));
    if new.is_empty() || old == new || symbol.is_identifier() && !is_identifier {
        return Vec::new();
    }
    let renaming = Renaming { vocabulary: &Vocabulary::of(document), symbol, old, new };
    let texts = mention::texts(document).filter_map(|(element, text)| {
        let changed = renaming.in_text(text, TextKind::of(element));
        (changed != text).then(|| set_text(element, changed))
    });
    let settings = Some(renaming.in_settings()).filter(|it| it != document.settings());
    let notes = declaration::notes(document, None).filter_map(|it| renaming.in_note(it));
    texts.chain(notes).chain(settings.map(|it| Edit::SetSettings(Box::new(it)))).collect()
}

/// The edit for one label or body, if that changes.
pub(crate) fn in_element(
    document: &Document,
    element: Element,
    symbol: Symbol,
    [old, new]: [&str; 2],
) -> Option<Edit> {
    let text = match element {
        Element::Arrow(id) => &document.arrow(id)?.label,
        Element::Node(id) => &document.node(id)?.body,
    };
    let renaming = Renaming { vocabulary: &Vocabulary::of(document), symbol, old, new };
    let mut changed = renaming.in_text(text, TextKind::of(element));
    // A hook that is given the name of a variable is meant to become that variable.
    if renaming.vocabulary.value(new).is_some() {
        changed = changed.replace(&format!("`{new}`"), new);
    }
    (changed != *text).then(|| set_text(element, changed))
}

/// The event or hook whose name, in one place, is all that differs between two texts, with its old
/// name and its new.
pub fn between(
    [before, after]: [&str; 2],
    kind: TextKind,
    vocabulary: &Vocabulary<'_>,
) -> Option<(Symbol, String, String)> {
    let [old, new] = [before, after].map(|text| Mentions::of(text, kind, vocabulary).symbols);
    let around = |text: &'_ str, part: &str| replaced(text, [(part, String::new())]);
    let (&(symbol, old), (_, new)) = old.iter().zip(new).find(|(old, new)| {
        old.0 == new.0
            && !old.0.is_identifier()
            && name_of(old.1) != name_of(new.1)
            && around(before, old.1).trim() == around(after, new.1).trim()
    })?;
    Some((symbol, name_of(old), name_of(new)))
}

/// The edits that keep each `in(...)` pointing at a state that is about to be named `new`.
pub fn following_state(document: &Document, state: NodeId, new: &str) -> Vec<Edit> {
    let (old, new) = (fold_space(&document[state].name), fold_space(new));
    if old.is_empty() || new.is_empty() || old == new {
        return Vec::new();
    }
    let mut named: HashMap<String, Vec<&Node>> = HashMap::new();
    for node in document.nodes().filter(|node| node.kind != crate::NodeKind::Note) {
        named.entry(fold_space(&node.name)).or_default().push(node);
    }
    let vocabulary = Vocabulary::of(document);
    let mut steps: HashMap<&str, Option<usize>> = HashMap::new();
    let texts = mention::texts(document).filter_map(|(element, text)| {
        let paths = Mentions::of(text, TextKind::of(element), &vocabulary).states;
        let parts = paths.into_iter().filter_map(|path| {
            if named.get(&fold_space(path)).is_some_and(|it| it.len() == 1 && it[0].id == state) {
                return Some(path);
            }
            let step = steps.entry(path).or_insert_with(|| step_of(document, &named, path, state));
            path.rsplit('/').nth((*step)?).map(str::trim)
        });
        let changed = replaced(text, parts.map(|part| (part, new.clone())));
        (changed != text).then(|| set_text(element, changed))
    });
    texts.collect()
}

/// Which step of a path, counted from its end, stands for `state`. As in the chart, a whole path
/// goes before one that is only the end of a longer one.
fn step_of(
    document: &Document,
    named: &HashMap<String, Vec<&Node>>,
    path: &str,
    state: NodeId,
) -> Option<usize> {
    let steps: Vec<String> = path.rsplit('/').map(fold_space).collect();
    let lineages = named.get(steps.first()?)?.iter().map(|&node| {
        let lineage = std::iter::once(node).chain(document.ancestors(node.id));
        let is_step = |it: &&Node| it.kind != crate::NodeKind::Machine && !it.name.is_empty();
        lineage.filter(is_step).collect::<Vec<_>>()
    });
    let fitting = lineages.filter(|lineage| {
        lineage.iter().map(|it| fold_space(&it.name)).take(steps.len()).eq(steps.iter().cloned())
    });
    let meant = fitting.min_by_key(|lineage| lineage.len() != steps.len())?;
    meant.iter().take(steps.len()).position(|node| node.id == state)
}

struct Renaming<'a> {
    vocabulary: &'a Vocabulary<'a>,
    symbol: Symbol,
    old: &'a str,
    new: &'a str,
}

impl Renaming<'_> {
    fn is_old(&self, name: &str) -> bool {
        let key = |name: &str| self.vocabulary.notation.event_key(name.to_owned());
        name == self.old || self.symbol == Symbol::Event && key(name) == key(self.old)
    }

    fn uses<'t>(&self, text: &'t str, kind: TextKind) -> Vec<&'t str> {
        let symbols = Mentions::of(text, kind, self.vocabulary).symbols.into_iter();
        symbols.filter(|it| it.0 == self.symbol).map(|it| it.1).collect()
    }

    /// The name is written bare where it is read back as itself, and otherwise between backticks.
    fn in_text(&self, text: &str, kind: TextKind) -> String {
        let uses = self.uses(text, kind);
        let old = || uses.iter().copied().filter(|it| self.is_old(&name_of(it)));
        if old().next().is_none() {
            return text.to_owned();
        }
        let call =
            |it: &str| if it.ends_with("()") && !self.new.ends_with(')') { "()" } else { "" };
        let bare = replaced(text, old().map(|it| (it, format!("{}{}", self.new, call(it)))));
        let expected = uses.iter().map(|it| name_of(it));
        let expected = expected.map(|it| if self.is_old(&it) { self.new.to_owned() } else { it });
        let parses = kind == TextKind::Body
            || crate::label::parse_arrow(&bare, self.vocabulary.notation).is_ok();
        let reads_back = parses && self.uses(&bare, kind).into_iter().map(name_of).eq(expected);
        // A declared name is read only once its declaration has changed too.
        let is_declared =
            self.vocabulary.hook(self.old).is_some() || self.vocabulary.event(self.old).is_some();
        let is_bare =
            if is_declared { crate::label::quote(self.new) == self.new } else { reads_back };
        if is_bare || self.symbol.is_identifier() {
            return bare;
        }
        replaced(text, old().map(|it| (it, format!("`{}`", self.new.replace('`', "'")))))
    }

    fn in_note(&self, note: &Node) -> Option<Edit> {
        let declarations = declaration::lines(note).into_iter().flat_map(declaration::parse);
        let mentions =
            declarations.flat_map(|it| Mentions::of_declaration(&it, self.vocabulary).symbols);
        let old = mentions.filter(|it| it.0 == self.symbol && self.is_old(&name_of(it.1)));
        let name = replaced(
            &note.name,
            old.map(|it| {
                (
                    it.1,
                    match self.symbol.is_identifier() {
                        true => self.new.to_owned(),
                        false => crate::label::quote(self.new),
                    },
                )
            }),
        );
        (name != note.name).then_some(Edit::Rename { node: note.id, name })
    }

    fn in_settings(&self) -> Settings {
        let mut settings = Settings::clone(self.vocabulary);
        let rename = |name: &mut String| {
            if self.is_old(&fold_space(name)) {
                self.new.clone_into(name);
            }
        };
        match self.symbol {
            Symbol::Event => {
                settings.events.iter_mut().for_each(rename);
                let groups = std::mem::take(&mut settings.event_groups).into_iter();
                settings.event_groups.extend(groups.map(|(mut name, mut members)| {
                    members.iter_mut().chain([&mut name]).for_each(rename);
                    (name, members)
                }));
                let mut seen = HashSet::new();
                settings.events.retain(|it| it != self.new || seen.insert(it.clone()));
            }
            Symbol::Variable => {
                for variable in &mut settings.variables {
                    rename(&mut variable.name);
                    variable.initial = self.in_expression(&variable.initial);
                }
            }
            Symbol::Constant | Symbol::EnumValue | Symbol::Parameter => {}
            Symbol::Condition | Symbol::Action | Symbol::Type => {
                // A hook that is merged into a bound one takes that one's binding.
                let bindings = &mut settings.bindings;
                if bindings.iter().all(|it| crate::label::name_of(&it.hook) != self.new) {
                    let is_old = |hook: &str| self.is_old(&crate::label::name_of(hook));
                    for binding in bindings.iter_mut().filter(|it| is_old(&it.hook)) {
                        self.new.clone_into(&mut binding.hook);
                    }
                }
            }
        }
        settings
    }

    fn in_expression(&self, text: &str) -> String {
        let leaves = syntax::parse(text).iter().flat_map(mention::leaves).collect::<Vec<_>>();
        let uses = leaves.into_iter().filter_map(|leaf| match leaf {
            Syntax::Name(name) if name == self.old => Some((name, self.new.to_owned())),
            _ => None,
        });
        replaced(text, uses)
    }
}

/// `parts` are slices of `text`, in order and apart.
fn replaced<'t>(text: &'t str, parts: impl IntoIterator<Item = (&'t str, String)>) -> String {
    let (mut result, mut done) = (String::new(), 0);
    for (part, new) in parts {
        let start = offset_in(text, part);
        result.extend([&text[done..start], &new]);
        done = start + part.len();
    }
    result + &text[done..]
}

pub(crate) fn set_text(element: Element, text: String) -> Edit {
    match element {
        Element::Arrow(arrow) => Edit::Relabel { arrow, label: text },
        Element::Node(node) => Edit::SetBody { node, body: text },
    }
}

#[cfg(test)]
mod tests {
    use super::Symbol::{Action, Condition, Event, Variable};
    use super::*;
    use crate::Notation;
    use crate::sketch;

    fn texts_after(mut document: Document, edits: Vec<Edit>) -> Vec<String> {
        edits.into_iter().for_each(|edit| document.apply(edit).unwrap());
        mention::texts(&document).map(|it| it.1.trim().to_owned()).collect()
    }

    #[track_caller]
    fn check(notation: Notation, line: &str, (symbol, old, new): (Symbol, &str, &str), is: &str) {
        let mut document = sketch::document(&format!("int n = 1\n{line}"));
        let settings = Settings { notation, ..document.settings().clone() };
        document.apply(Edit::SetSettings(Box::new(settings))).unwrap();
        let edits = edits(&document, symbol, old, new);
        assert_eq!(texts_after(document, edits), [is]);
    }

    #[test]
    fn only_uses_in_that_role_change() {
        let line = "A --> B : go,  gone [go & !go(1)] / go(), if [go] { raise go, go(2) }";
        for (symbol, is) in [
            (Event, "x,  gone [go & !go(1)] / go(), if [go] { raise x, go(2) }"),
            (Condition, "go,  gone [x & !x(1)] / go(), if [x] { raise go, go(2) }"),
            (Action, "go,  gone [go & !go(1)] / x(), if [go] { raise go, x(2) }"),
        ] {
            check(Notation::Standard, line, (symbol, "go", "x"), is);
        }
    }

    #[test]
    fn a_name_is_quoted_where_it_would_be_misread() {
        for (line, renaming, is) in [
            ("A : ignore go, b", (Event, "go", "on/off"), "ignore `on/off`, b"),
            ("A : go/beep", (Event, "go", "go on"), "`go on`/beep"),
            ("A --> B : go", (Event, "go", "tick"), "`tick`"),
            ("A --> B : go", (Event, "go", "a [b"), "`a [b`"),
            ("A --> B : `a/b` / c", (Event, "a/b", "d"), "d / c"),
            ("A --> B : [ok]", (Condition, "ok", "n"), "[`n`]"),
        ] {
            check(Notation::Standard, line, renaming, is);
        }
    }

    #[test]
    fn each_notation_is_read_in_its_own_way() {
        check(Notation::PolledCode, "A --> B : 1. GO / a();", (Event, "go", "up"), "1. up / a();");
        check(Notation::Code, "A --> B : e / a(); b();", (Action, "a", "c"), "e / c(); b();");
        check(Notation::Prose, "A --> B : e / a (why)", (Action, "a", "c d"), "e / c d (why)");
    }

    #[test]
    fn a_variable_changes_unless_a_temporary_hides_it() {
        let line = "A --> B : n [n>nn] / n += max(n, 1), let n = n, n++";
        let is = "n [k>nn] / k += max(k, 1), let n = k, n++";
        check(Notation::Standard, line, (Variable, "n", "k"), is);
        let document = sketch::document("int n = 1\nint m = n+1");
        let [Edit::SetSettings(settings)] = &edits(&document, Variable, "n", "k")[..] else {
            panic!("only the settings change");
        };
        assert_eq!(
            [&settings.variables[0].name, settings.variables[1].initial.trim()],
            ["k", "k+1"]
        );
        assert_eq!(edits(&document, Variable, "n", "two words"), []);
    }

    #[test]
    fn conditions_follow_a_renamed_state() {
        let document =
            sketch::document("state P {\nstate Q\n}\nA --> B : P [in(P) & !in(P/Q) | in(Q)]");
        let edits = following_state(&document, NodeId::new("P"), "R");
        assert_eq!(texts_after(document, edits), ["P [in(R) & !in(R/Q) | in(Q)]"]);
    }

    #[test]
    fn a_changed_name_is_told_from_other_changes() {
        let changed = |after| {
            between(["go [a] / b", after], TextKind::Label, &Vocabulary::of(&Document::default()))
        };
        assert_eq!(changed("go [c] / b"), Some((Condition, "a".into(), "c".into())));
        assert_eq!(changed("up [c] / b"), None);
    }
}
