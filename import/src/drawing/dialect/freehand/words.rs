//! Recognises words in a label that hint at what a node is, such as an initial or a final state.

/// Names that say nothing but "it begins here".
const START_NAMES: &[&str] = &[
    "start",
    "init",
    "initial",
    "initial state",
    "start state",
    "begin",
    "entry",
    "anfang",
    "début",
    "inicio",
    "início",
    "inizio",
    "начало",
    "старт",
    "开始",
    "開始",
    "시작",
];

/// Names that say nothing but "it ends here".
const END_NAMES: &[&str] = &[
    "end",
    "final",
    "final state",
    "end state",
    "done",
    "finish",
    "finished",
    "stop",
    "exit",
    "terminated",
    "ende",
    "fin",
    "fim",
    "fine",
    "конец",
    "结束",
    "終了",
    "종료",
];

const LEGEND_NAMES: &[&str] =
    &["legend", "legende", "légende", "leyenda", "legenda", "легенда", "图例", "凡例"];

/// The words of a name in lower case, also from `CamelCase` and `snake_case`.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut follows_lower = false;
    for character in name.chars() {
        if follows_lower && character.is_uppercase() {
            spaced.push(' ');
        }
        follows_lower = character.is_lowercase();
        spaced.extend(character.to_lowercase());
    }
    let words = spaced.split(|it: char| !it.is_alphanumeric()).filter(|it| !it.is_empty());
    words.map(str::to_owned).collect()
}

fn is_one_of(name: &str, names: &[&str]) -> bool {
    names.contains(&words(name).join(" ").as_str())
}

pub(super) fn is_start_name(name: &str) -> bool {
    name == "[*]" || is_one_of(name, START_NAMES)
}

pub(super) fn is_end_name(name: &str) -> bool {
    name == "[*]" || is_one_of(name, END_NAMES)
}

pub(super) fn is_legend_name(name: &str) -> bool {
    is_one_of(name, LEGEND_NAMES)
}

/// As in `InitialState` or `Idle (start)`.
pub(super) fn calls_itself_initial(name: &str) -> bool {
    words(name).iter().any(|word| word == "initial")
        || ["(start)", "初始", "初期", "начальн"].iter().any(|it| name.to_lowercase().contains(it))
}

/// As in `S0_Init` or `q0`, which also name states that are not the first.
pub(super) fn hints_at_initial(name: &str) -> bool {
    let hints = ["init", "initialized", "initialised", "s0", "q0"];
    words(name).iter().any(|word| hints.contains(&word.as_str()))
}

pub(super) fn calls_itself_final(name: &str) -> bool {
    words(name).iter().any(|word| word == "final")
        || ["(end)", "结束状态", "終了状態", "конечн"]
            .iter()
            .any(|it| name.to_lowercase().contains(it))
}

/// Whether a line is `entry / ...` or the like.
pub(in crate::drawing::dialect) fn is_state_action(line: &str) -> bool {
    let Some((trigger, _)) = line.split_once(['/', ':']) else { return false };
    let trigger = trigger.split('[').next().unwrap_or_default();
    is_one_of(
        trigger,
        &["entry", "enter", "exit", "do", "during", "on entry", "on enter", "on exit"],
    )
}

/// Whether a line of a label is behaviour, an output or a rule, and so no part of a wrapped name.
pub(super) fn begins_body((number, line): (usize, &str)) -> bool {
    let line = line.trim();
    let is_rule = line.chars().count() >= 3 && line.chars().all(|it| "-_=─—".contains(it));
    // `Read/Write` is a name, and `tick / count` or `tick/count()` a transition.
    let is_transition = line.split_once('/').is_some_and(|(trigger, action)| {
        trigger.ends_with([' ', ']']) && !action.is_empty() || action.ends_with([')', ';'])
    });
    let is_declaration = line.starts_with("ignore ") || line.starts_with("forbid ");
    let is_output = line.split_once('=').is_some_and(|(name, value)| {
        !value.is_empty() && name.trim_end().chars().all(|it| it.is_alphanumeric() || it == '_')
    });
    number > 0 && (is_state_action(line) || is_rule || is_transition || is_declaration || is_output)
}

/// Whether the label of an arrow begins with an event.
pub(super) fn has_trigger(label: &str) -> bool {
    !(label.is_empty() || label.starts_with(['[', '/']) || label == "else")
}
