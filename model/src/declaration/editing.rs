//! The edits that add, change and remove a declaration.

use super::{Declaration, Form, HEADING, lines, notes, parse};
use crate::mention::Symbol;
use crate::{Document, Edit, Node, NodeId, NodeKind, label, rename};

/// Adds a line to the machine's last note of declarations, or to a new one that is not placed.
pub fn add(document: &Document, frame: Option<NodeId>, line: &str) -> Edit {
    match notes(document, frame).last() {
        Some(note) => {
            Edit::Rename { node: note.id, name: format!("{}\n{line}", note.name.trim_end()) }
        }
        None => {
            let text = format!("{HEADING}\n{line}");
            let note = Node::new(document.fresh_node_id(), NodeKind::Note, text);
            Edit::AddNode(Box::new(Node { parent: frame, ..note }))
        }
    }
}

/// Replaces `old`, one of the note's [`lines`](super::lines). An empty text removes it, and with
/// the last one the note.
pub fn replace(note: &Node, old: &str, new: &str) -> Edit {
    let start = label::offset_in(&note.name, old);
    let (before, after) = (&note.name[..start], &note.name[start + old.len()..]);
    let name = match new.trim() {
        "" => format!("{}{}", before.trim_end(), &after[after.find('\n').unwrap_or(after.len())..]),
        new => format!("{before}{new}{after}"),
    };
    match name.trim().contains('\n') {
        true => Edit::Rename { node: note.id, name },
        false => Edit::Delete(vec![note.id.into()]),
    }
}

/// Like [`replace`], and a name that the new text changes is renamed wherever it is used.
pub fn change(document: &Document, note: NodeId, old: &str, new: &str) -> Vec<Edit> {
    let Some(index) = document.node(note).and_then(|it| lines(it).iter().position(|it| *it == old))
    else {
        return Vec::new();
    };
    let renamings = parse(old).ok().zip(parse(new).ok()).map(|it| renamings(&it.0, &it.1));
    let (mut changed, mut edits) = (document.clone(), Vec::new());
    for (symbol, from, to) in renamings.unwrap_or_default() {
        for edit in rename::edits(&changed, symbol, &label::name_of(from), &label::name_of(to)) {
            changed.apply(edit.clone()).expect("a renaming edits only what exists");
            edits.push(edit);
        }
    }
    let note = &changed[note];
    edits.extend(lines(note).get(index).map(|it| replace(note, it, new)));
    edits
}

/// A name counts as changed if it is gone, and a new one stands in its place in a list as long.
fn renamings<'a>(old: &Declaration<'a>, new: &Declaration<'a>) -> Vec<(Symbol, &'a str, &'a str)> {
    if std::mem::discriminant(&old.form) != std::mem::discriminant(&new.form) {
        return Vec::new();
    }
    let members = |it: &Declaration<'a>| match &it.form {
        Form::Enum(values) => (Symbol::EnumValue, values.clone()),
        Form::Event(parameters) => {
            (Symbol::Parameter, parameters.iter().map(|it| it.name).collect())
        }
        _ => (it.symbol(), Vec::new()),
    };
    let ((symbol, before), (_, after)) = (members(old), members(new));
    let pairs = before.iter().zip(&after).filter(|_| before.len() == after.len());
    let pairs = pairs.filter(|it| !after.contains(it.0) && !before.contains(it.1));
    pairs.map(|it| (symbol, *it.0, *it.1)).chain([(old.symbol(), old.name, new.name)]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Chart, sketch};

    const OVEN: &str = "const HOT: u8 = 200
        enum Heat { low, high }
        var heat: Heat = low
        var pause: u16 = HOT
        event reading(degrees: u8)
        hook set power(heat: Heat, watts: u16)
        hook door angle(): u8
        [*] --> On
        On --> On : reading(degrees) [degrees < HOT && door angle() == 0] / heat = Heat.high
        On : every pause ms / set power(low, HOT // 2), raise reading(door angle)
        On : defer reading";

    /// All labels, once the machine has no error.
    fn changed(old: &str, new: &str) -> String {
        let mut document = sketch::document(OVEN);
        let edits = change(&document, NodeId::new(HEADING), old, new);
        edits.into_iter().for_each(|it| document.apply(it).unwrap());
        let chart = Chart::new(&document, None);
        assert_eq!(chart.diagnostics(), [], "{new}");
        assert_eq!((chart.events().len(), chart.hooks().len(), chart.timers().len()), (1, 2, 1));
        crate::mention::texts(&document).map(|it| it.1).collect()
    }

    #[test]
    fn a_changed_name_is_renamed_everywhere() {
        for (old, new, name, uses) in [
            ("const HOT: u8 = 200", "const LIMIT: u8 = 180", "LIMIT", 2),
            ("enum Heat { low, high }", "enum Level { low, high }", "Level.high", 1),
            ("enum Heat { low, high }", "enum Heat { gentle, high }", "gentle", 1),
            ("var pause: u16 = HOT", "var gap: u16 = HOT", "every gap ms", 1),
            ("event reading(degrees: u8)", "event sample(celsius: u8)", "sample", 3),
            ("event reading(degrees: u8)", "event reading(celsius: i16)", "celsius", 2),
            ("hook door angle(): u8", "hook opening(): u8", "opening", 2),
            ("hook set power(heat: Heat, watts: u16)", "hook drive(to: Heat, by: u8)", "drive(", 1),
        ] {
            assert_eq!(changed(old, new).matches(name).count(), uses, "{new}");
        }
    }

    #[test]
    fn a_value_that_is_added_or_moved_renames_nothing() {
        let same = changed("", "");
        assert_eq!(changed("enum Heat { low, high }", "enum Heat { off, low, high }"), same);
        assert_eq!(changed("enum Heat { low, high }", "enum Heat { high, low }"), same);
    }

    #[test]
    fn the_note_comes_with_its_first_line_and_goes_with_its_last() {
        let mut document = sketch::document("[*] --> On");
        let before = document.clone();
        for line in ["var n: u8", "var m: u8"] {
            document.apply(add(&document, None, line)).unwrap();
        }
        let note = notes(&document, None).next().unwrap().id;
        assert_eq!(document[note].name, "declarations\nvar n: u8\nvar m: u8");
        for line in ["var n: u8", "var m: u8"] {
            change(&document, note, line, "")
                .into_iter()
                .for_each(|it| document.apply(it).unwrap());
        }
        assert_eq!(document, before);
    }
}
