//! Formats a simulation's current state, trace and coverage as text for the interactive prompt.

use std::collections::BTreeSet;

use harelkit_model::coverage;
use harelkit_model::session::{Record, Session};

/// A line for each heading that has something under it.
fn table<const ROWS: usize>(rows: [(&str, Vec<String>); ROWS]) -> String {
    let rows = rows.into_iter().filter(|(_, items)| !items.is_empty());
    let lines = rows.map(|(heading, items)| format!("  {heading:<11}{}", items.join(", ")));
    lines.collect::<Vec<_>>().join("\n")
}

pub(super) fn current(session: &Session, record: &Record) -> String {
    let chart = session.chart();
    let mut seen = record.observe(chart);
    seen.actions.extend((seen.more_actions > 0).then(|| format!("and {} more", seen.more_actions)));
    seen.active.extend(seen.done.then(|| "done".to_owned()));
    let is_refused = record.report.taken.is_empty() && !record.step.input.is_start();
    let refusal = Some(record.result(chart)).filter(|it| is_refused && !it.is_empty());
    table([
        ("event", refusal.into_iter().collect()),
        ("actions", seen.actions),
        ("state", seen.active),
        ("variables", seen.vars.iter().map(|(name, value)| format!("{name} = {value}")).collect()),
        ("deferred", seen.deferred),
        ("error", seen.error.into_iter().collect()),
        ("missed", record.misses.clone()),
    ])
}

pub(super) fn choices(session: &Session, held: &BTreeSet<String>) -> String {
    let (chart, simulator, awaited) = (session.chart(), session.simulator(), session.awaited());
    let events = |is_awaited: bool| {
        let events = chart.events().filter(|(id, _)| awaited.contains(id) == is_awaited);
        let with_parameters = |(id, name): (_, &String)| {
            let names: Vec<&str> =
                chart.parameters(id).iter().map(|&it| &*chart[it].name).collect();
            if names.is_empty() { name.clone() } else { format!("{name}({})", names.join(", ")) }
        };
        events.map(with_parameters).collect()
    };
    let condition = |name: String| if held.contains(&name) { name + " (on)" } else { name };
    let timer = |(id, left): (harelkit_model::chart::TimerId, u32)| {
        format!(
            "{} left in {}",
            harelkit_model::scenario::time_text(left),
            chart.path(chart[id].state)
        )
    };
    table([
        ("events", events(true)),
        ("elsewhere", events(false)),
        ("conditions", chart.conditions().into_iter().map(condition).collect()),
        ("timers", simulator.timers().map(timer).collect()),
    ])
}

pub(super) fn trace(session: &Session) -> String {
    let lines = (1..).zip(session.trace()).map(|(number, record): (usize, _)| {
        let mark = if number == session.position() { '>' } else { ' ' };
        let (step, result) = (record.step.to_string(), record.result(session.chart()));
        format!("{mark}{number:>4}  {step:<30} {result}").trim_end().to_owned()
    });
    lines.collect::<Vec<_>>().join("\n")
}

pub(super) fn coverage(session: &Session) -> String {
    let (chart, covered) = (session.chart(), session.covered());
    let mut text = format!("{} of {} transitions taken", covered.len(), chart.transitions().len());
    for (id, _) in chart.transitions().filter(|(id, _)| !covered.contains(id)) {
        text += &format!("\n  not yet  {}", coverage::describe(chart, id));
    }
    text
}
