//! The lines of a cell, as labels.

use harelkit_model::{ArrowKind, Diagnostic, NodeId, NodeKind, codes, label};

use crate::document_builder::DocumentBuilder;

/// A spreadsheet writes `?` for a sign that its encoding lacks. GBK and Shift-JIS lack only `↳`.
const ARROWS: [(&str, ArrowKind); 4] = [
    ("→", ArrowKind::External),
    ("->", ArrowKind::External),
    ("↳", ArrowKind::Local),
    (LOST_SIGN, ArrowKind::Local),
];
const LOST_SIGN: &str = "? ";

/// Whether a cell has `?` where the sign of an arrow would be.
pub(super) fn has_lost_sign(cell: &str) -> bool {
    let is_head = |text: &str| text.is_empty() || text.ends_with(' ') && !text.contains('/');
    cell.lines().any(|line| line.split_once(LOST_SIGN).is_some_and(|it| is_head(it.0)))
}

/// The label of an arrow, or without a target a line of the body.
pub(super) struct Entry {
    /// Its place among those of its column.
    pub(super) number: Option<u32>,
    pub(super) target: Option<(NodeId, ArrowKind)>,
    pub(super) text: String,
    /// That of its row.
    trigger: String,
}

/// `2. ! [guard] → Path (via entry a) / actions`
#[derive(Default)]
struct Line<'a> {
    number: Option<u32>,
    is_forced: bool,
    guard: Option<&'a str>,
    target: Option<(NodeId, ArrowKind)>,
    points: Vec<&'a str>,
    actions: &'a str,
}

/// A line that begins with two spaces goes on with the one before.
pub(super) fn lines(cell: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for line in cell.lines() {
        match (line.strip_prefix("  "), lines.last_mut()) {
            (Some(rest), Some(last)) => last.extend(["\n", rest]),
            _ if line.trim().is_empty() => {}
            _ => lines.push(line.to_owned()),
        }
    }
    lines
}

pub(super) fn of_cell(
    cell: &str,
    trigger: &str,
    parts: &DocumentBuilder,
) -> Result<Vec<Entry>, Diagnostic> {
    let texts = lines(cell);
    let texts = texts.iter().map(|it| it.trim()).filter(|it| !it.starts_with('('));
    let (refusals, texts): (Vec<_>, Vec<_>) =
        texts.partition(|it| matches!(it.to_lowercase().as_str(), "ignore" | "forbid" | "defer"));
    let mut lines: Vec<Line<'_>> =
        texts.into_iter().map(|it| parse(it, parts)).collect::<Result<_, _>>()?;
    let is_ranked = parts.settings.notation.has_order_numbers() && needs_ranks(&mut lines);
    if !is_ranked {
        keep_order(&mut lines)?;
    }
    let transitions = lines.iter().map(|line| Entry {
        number: line.number,
        target: line.target,
        text: line.label(trigger, is_ranked),
        trigger: trigger.to_owned(),
    });
    let refusals = refusals.into_iter().map(|word| Entry {
        number: None,
        target: None,
        text: format!("{} {trigger}", word.to_lowercase()),
        trigger: trigger.to_owned(),
    });
    Ok(transitions.chain(refusals).collect())
}

/// A join waits for each arrow, so one with several triggers must not come back as several.
pub(super) fn unite_at_joins(
    entries: Vec<(Entry, u32)>,
    parts: &DocumentBuilder,
) -> Vec<(Entry, u32)> {
    let mut united: Vec<(Entry, u32)> = Vec::new();
    for (entry, line) in entries {
        let is_at_join = entry.target.is_some_and(|it| parts.nodes[&it.0].kind == NodeKind::Join);
        let is_twin = |other: &Entry| {
            other.target == entry.target
                && other.trigger != entry.trigger
                && other.after_trigger().is_some_and(|it| Some(it) == entry.after_trigger())
        };
        let twin = is_at_join.then(|| united.iter().position(|it| is_twin(&it.0))).flatten();
        let Some(twin) = twin else {
            united.push((entry, line));
            continue;
        };
        let first = &mut united[twin].0;
        first.text = format!("{}, {}", entry.trigger, first.text);
        first.trigger = format!("{}, {}", entry.trigger, first.trigger);
        // What came before it in its own cell is still tried first.
        united[twin..].sort_by_key(|it| it.0.trigger != entry.trigger);
    }
    united
}

impl Entry {
    fn after_trigger(&self) -> Option<&str> {
        self.text.strip_prefix(self.trigger.as_str()).filter(|_| !self.trigger.is_empty())
    }
}

/// Numbers the lines if the body's would otherwise be tried too early.
fn needs_ranks(lines: &mut [Line<'_>]) -> bool {
    if lines.is_sorted_by_key(|it| it.target.is_some()) {
        return lines.iter().any(|it| it.number.is_some());
    }
    for (number, line) in (1..).zip(lines) {
        line.number.get_or_insert(number);
    }
    true
}

/// A state tries its body before its arrows, so only a fallback can be internal and come later.
fn keep_order(lines: &mut [Line<'_>]) -> Result<(), Diagnostic> {
    let is_fallback = |line: &Line<'_>| line.guard == Some("else");
    let later = lines.iter_mut().skip_while(|it| it.target.is_none() || is_fallback(it));
    for line in later.filter(|it| it.target.is_none()) {
        line.guard.get_or_insert("else");
        if !is_fallback(line) {
            let message = "a line with a guard and no target is tried first, so put it first";
            return Err(Diagnostic::error(codes::SYNTAX, message));
        }
    }
    Ok(())
}

fn parse<'a>(text: &'a str, parts: &DocumentBuilder) -> Result<Line<'a>, Diagnostic> {
    let unreadable = || {
        let forms = "`[guard] → State / actions`, a part of that, `ignore`, `forbid` or `defer`";
        Diagnostic::error(codes::SYNTAX, format!("expected {forms}, and found `{text}`"))
    };
    let (mut line, mut rest) = (Line::default(), text);
    if let Some((number, after)) = rest.split_once(". ")
        && let Ok(number) = number.parse()
    {
        (line.number, rest) = (Some(number), after.trim_start());
    }
    if let Some(after) = rest.strip_prefix('!') {
        (line.is_forced, rest) = (true, after.trim_start());
    }
    if rest.starts_with('[') {
        let (guard, after) =
            label::take_guard(rest, parts.settings.notation).ok_or_else(unreadable)?;
        (line.guard, rest) = (Some(guard), after.trim_start());
    }
    let arrow = ARROWS.iter().find_map(|(sign, kind)| Some((rest.strip_prefix(sign)?, *kind)));
    if let Some((after, kind)) = arrow {
        let after = after.trim_start();
        let ends = [" /", " (via "].into_iter().filter_map(|it| after.find(it));
        let (path, after) = after.split_at(ends.min().unwrap_or(after.len()));
        (line.target, rest) = (Some((parts.declared_state(path)?, kind)), after.trim_start());
    }
    while rest.starts_with("(via ") {
        let (point, after) = rest[1..].split_once(')').ok_or_else(unreadable)?;
        line.points.push(point);
        rest = after.trim_start();
    }
    if !matches!(rest, "" | "stays") {
        line.actions = rest.strip_prefix('/').ok_or_else(unreadable)?.trim();
    }
    Ok(line)
}

impl Line<'_> {
    fn label(&self, trigger: &str, is_ranked: bool) -> String {
        // In a body, the slash marks a line as behaviour, and at its end takes the lines after it.
        let actions = match (self.target, self.actions) {
            (Some(_), "") => None,
            (None, actions) if actions.contains('\n') => Some(format!("/\n{actions}")),
            (_, actions) => Some(format!("/ {actions}")),
        };
        let parts = [
            self.number.filter(|_| is_ranked).map(|it| format!("{it}.")),
            self.is_forced.then(|| "!".to_owned()),
            Some(trigger.to_owned()).filter(|it| !it.is_empty()),
            self.guard.map(|it| format!("[{it}]")),
            actions,
        ];
        let points = self.points.iter().map(|&it| it.to_owned());
        parts.into_iter().flatten().chain(points).collect::<Vec<_>>().join(" ").trim().to_owned()
    }
}
