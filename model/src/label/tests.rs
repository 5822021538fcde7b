use proptest::prelude::*;

use super::*;
use crate::Notation::{Code, PolledCode, Prose, Standard};

fn show_condition(condition: &Condition) -> String {
    let list =
        |parts: &[Condition], by| parts.iter().map(show_condition).collect::<Vec<_>>().join(by);
    match &condition.logic {
        Logic::Atom => format!("<{}>", condition.text),
        Logic::Not(inner) => format!("NOT {}", show_condition(inner)),
        Logic::All(parts) if parts.len() == 1 => show_condition(&parts[0]),
        Logic::All(parts) => format!("({})", list(parts, " AND ")),
        Logic::Any(parts) => format!("({})", list(parts, " OR ")),
    }
}

fn show_actions(actions: &[Action]) -> String {
    let show = |action: &Action| match action {
        Action::Simple(text) => format!("<{}>", name_of(text)),
        Action::If { condition, then, otherwise } => {
            format!(
                "IF {} {{{}}} {{{}}}",
                show_condition(condition),
                show_actions(then),
                show_actions(otherwise)
            )
        }
    };
    actions.iter().map(show).collect()
}

fn show(behaviour: &Behaviour) -> String {
    let trigger = |trigger: &Trigger| match trigger {
        Trigger::Event(name) => format!("<{}>", name_of(name)),
        other => format!("{other:?}"),
    };
    let guard = match &behaviour.guard {
        None => String::new(),
        Some(Guard::Else) => "ELSE".to_owned(),
        Some(Guard::When(parts)) => parts.iter().map(show_condition).collect(),
    };
    let triggers: String = behaviour.triggers.iter().map(trigger).collect();
    format!("{triggers}[{guard}]{}", show_actions(&behaviour.actions))
}

#[track_caller]
fn check(notation: Notation, text: &str, expected: &str) {
    let shown = match parse_arrow(text, notation) {
        Ok(behaviours) => behaviours.iter().map(show).collect::<Vec<_>>().join(" ; "),
        Err(error) => format!("{error} at {}", error.at),
    };
    assert_eq!(shown, expected);
}

#[track_caller]
fn check_body(notation: Notation, text: &str, expected: &str) {
    let line = |line: &BodyLine| match line {
        BodyLine::Behaviour(behaviour) => show(behaviour),
        BodyLine::Description(text) => format!("'{text}'"),
        BodyLine::Broken(_, error) => error.to_string(),
    };
    assert_eq!(
        parse_body(text, notation).iter().map(line).collect::<Vec<_>>().join(" ; "),
        expected
    );
}

#[test]
fn every_part_is_optional() {
    check(Standard, "", "[]");
    check(Standard, "coin", "<coin>[]");
    check(Standard, "[paid] / open()", "[<paid>]<open>");
    check(
        Standard,
        "coin\ninserted [is it real?]\n/ thank\nthem,\n open",
        "<coin inserted>[<is it real?>]<thank them><open>",
    );
    check(Standard, "else / shrug", "[ELSE]<shrug>");
}

#[test]
fn guards_have_boolean_structure() {
    check(Standard, "[a & !b | not(c, d), e]", "[((<a> AND NOT <b>) OR NOT (<c> AND <d>))<e>]");
    check(Standard, "[w/2 > h[0] && has(\"a|b\")]", "[(<w/2 > h[0]> AND <has(\"a|b\")>)]");
    check(Code, "[!p->ok || (m & 4) || !a == b]", "[(NOT <p->ok> OR <m & 4> OR <!a == b>)]");
}

#[test]
fn one_arrow_holds_several_transitions() {
    check(Prose, "| up [a | b] / inc | down / dec", "<up>[(<a> OR <b>)]<inc> ; <down>[]<dec>");
    check(Standard, "up / inc\ndown [low] / dec", "<up>[]<inc> ; <down>[<low>]<dec>");
    check(Standard, "up / n = n * 2\nm = n / 3", "<up>[]<n = n * 2><m = n / 3>");
    check(Standard, "up, down", "<up><down>[]");
    check(PolledCode, "UP\n2. (DOWN, do) [x]", "<UP>[] ; <DOWN>Tick[<x>]");
}

#[test]
fn keywords_depend_on_the_notation() {
    check(
        Standard,
        "after 1.5s, tick, always, `tick`, exit",
        "After(1500)TickAlways<tick><exit>[]",
    );
    check(Prose, "after 2s, tick / draw(x, y), don't wait", "<after 2s, tick>[]<draw><don't wait>");
}

#[test]
fn actions_branch_and_code_stays_whole() {
    check(
        Standard,
        "/ if [a] { x; y } else if (b) { z }, w",
        "[]IF <a> {<x><y>} {IF <b> {<z>} {}}<w>",
    );
    check(Code, "GO/\nlamp(1, 2); // on\nn = n / 2;", "<GO>[]<lamp(1, 2)><n = n / 2>");
    check(PolledCode, "/ { if (a) { b(); } c(); }", "[]<if (a) { b(); } c();>");
}

#[test]
fn entry_and_exit_points_are_named() {
    let parsed = parse_arrow("GO / f();\nvia exit 1 via entry warm", PolledCode).unwrap();
    assert_eq!(
        (parsed.len(), parsed[0].via_exit, parsed[0].via_entry),
        (1, Some("1"), Some("warm"))
    );
}

#[test]
fn errors_point_at_their_cause() {
    check(Standard, "go [ok / beep", "a `[` is never closed at [ok / beep");
    check(Prose, "[ok] now", "only `/` and actions may follow the guard at now");
    check(Standard, "[a &]", "a condition is missing beside `!`, `&` or `|` at a &");
}

#[test]
fn bodies_mix_behaviour_and_description() {
    check_body(
        Standard,
        "Waits for input/output to end\nEntry: on\nexit [lit] / off\npoke / wince,\n  sigh\nignore a, b",
        "'Waits for input/output to end' ; Phase(Entry)[]<on> ; Phase(Exit)[<lit>]<off> ; <poke>[]<wince><sigh> ; Decided(Ignore, \"a\")Decided(Ignore, \"b\")[]",
    );
    check_body(
        Code,
        "entry/\na();\nb = c / 2;\n\nHIT[hp > 0]/\nhp--;",
        "Phase(Entry)[]<a><b = c / 2> ; <HIT>[<hp > 0>]<hp-->",
    );
    check_body(Standard, "entry [lit / on", "a `[` is never closed");
}

proptest! {
    #![proptest_config(crate::sketch::seeded(2000))]

    #[test]
    fn no_text_panics(text in r#"([\[\](){}/|&!,;:"'`\\\n *=é]|if|else|via|entry|not|after|a|1\.){0,24}"#) {
        for notation in [Standard, Prose, Code, PolledCode] {
            if let Err(error) = parse_arrow(&text, notation) {
                prop_assert!(offset_in(&text, error.at) <= text.len());
            }
            prop_assert!(parse_body(&text, notation).len() <= text.lines().count());
        }
    }

    #[test]
    fn a_quoted_name_is_read_back(name in r#"([\[\](){}/|&!,;"=]|tick|exit|else|a| b){1,5}"#) {
        let (quoted, name) = (quote(&name), fold_space(&name));
        let label = format!("{quoted} / {quoted}");
        let parsed = parse_arrow(&label, Standard).unwrap();
        prop_assert_eq!(show(&parsed[0]), format!("<{name}>[]<{name}>"));
    }
}
