//! Generates files of any size, in each text format.

pub(crate) fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect()
}

/// The file's name, and what makes its text of so many states and arrows. The arrows are loops.
pub(crate) type Maker = (&'static str, fn(usize, usize) -> String);

pub(crate) const MAKERS: &[Maker] = &[
    ("m.harel", |states, arrows| {
        let arrows = each(arrows, |it| format!("[[arrow]]\nid='e{it}'\nfrom='s0'\nto='s0'\n"));
        format!("format = 1\n{}{arrows}", each(states, |it| format!("[[node]]\nid='s{it}'\n")))
    }),
    ("m.graphml", |states, arrows| {
        let states = each(states, |it| format!("<node id='s{it}'/>"));
        let arrows = "<edge source='s0' target='s0'/>".repeat(arrows);
        format!("<graphml><graph>{states}{arrows}</graph></graphml>")
    }),
    ("m.scxml", |states, arrows| {
        let states = each(states - 1, |it| format!("<state id='s{it}'/>"));
        let arrows = "<transition event='e' target='a'/>".repeat(arrows);
        format!("<scxml><state id='a'>{arrows}</state>{states}</scxml>")
    }),
    ("m.dot", |states, arrows| {
        let states = each(states, |it| format!("s{it} [label=a]\n"));
        format!("digraph {{\n{states}{}}}", "s0 -> s0\n".repeat(arrows))
    }),
    ("m.puml", |states, arrows| format!("@startuml\n{}@enduml", statements(states, arrows))),
    ("m.mmd", |states, arrows| format!("stateDiagram\n{}", statements(states, arrows))),
    ("m.fcstm", |states, arrows| {
        let states = each(states - 1, |it| format!("state s{it};\n"));
        format!("state Top {{\n{states}{}}}", "s0 -> s0;\n".repeat(arrows))
    }),
    ("m.statecraft", |states, arrows| {
        each(states, |it| format!("s s{it}\n")) + &each(arrows, |it| format!("t s0 e{it} s0\n"))
    }),
    ("m.yml", |states, arrows| {
        let states = each(states, |it| format!("- s{it}\n"));
        format!(
            "states:\n{states}transitions:\n s0:\n{}",
            each(arrows, |it| format!("  e{it}: s0\n"))
        )
    }),
    ("m.stm.csv", |states, arrows| {
        let states = each(states, |it| format!(",#>s{it}"));
        format!("M{states}\n{}", each(arrows, |it| format!("e{it},#>s0\n")))
    }),
    ("m.csv", |states, arrows| {
        let states = each(states, |it| format!(",s{it}"));
        format!("event \\ state{states}\n{}", each(arrows, |it| format!("e{it},→ s0\n")))
    }),
];

fn statements(states: usize, arrows: usize) -> String {
    each(states, |it| format!("state \"A state\" as s{it}\n")) + &"s0 --> s0 : e\n".repeat(arrows)
}
