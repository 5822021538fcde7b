//! Turns each `activity` line into the hooks that start and cancel it.

use super::names::Resolver;
use crate::chart::{Activity, Effect, HookRole, VertexId};
use crate::label::{self, ActivityLine};
use crate::{Diagnostic, Document, Notation, Stepping, codes};

/// It starts after its state's entry actions, and is cancelled before the exit actions.
pub(super) fn add(resolver: &mut Resolver<'_>, document: &Document) {
    let states = resolver.chart.vertices().skip(1).filter(|it| it.1.kind.is_state());
    let states: Vec<(VertexId, _)> = states.filter_map(|it| Some((it.0, it.1.node?))).collect();
    for (state, node) in
        states.into_iter().filter(|_| document.settings().notation == Notation::Standard)
    {
        resolver.element = Some(node.into());
        for line in document[node].body.lines().filter_map(ActivityLine::parse) {
            if resolver.chart.stepping == Stepping::Cycles {
                let message = "a cycle machine has no activities, so this line does nothing";
                resolver.report(Diagnostic::warning(codes::NOT_IN_CYCLES, message), line.name);
                continue;
            }
            let name = label::name_of(line.name);
            let [start, cancel] = ["start", "cancel"].map(|verb| {
                resolver.call(&label::quote(&format!("{verb} {name}")), HookRole::Action)
            });
            let results = line.results.iter().map(|it| resolver.event(it)).collect();
            let failure = line.failure.map(|it| resolver.event(it));
            let hooks = [start.hook, cancel.hook];
            resolver.chart.activities.push(Activity { name, state, results, failure, hooks });
            let effects = &mut resolver.chart.vertices[state.index()].effects;
            effects.entry.push(Effect::Call(start));
            effects.exit.insert(0, Effect::Call(cancel));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::scenario::{Input, ScenarioStep};
    use crate::{Matrix, Simulator, sketch};

    #[test]
    fn it_lasts_as_long_as_its_state_and_its_results_are_no_gaps_elsewhere() {
        let chart = sketch::chart(
            "[*] --> A\nA : activity fetch -> got\nA : entry / hi\nA : exit / bye\nA --> B : got",
        );
        let mut simulator = Simulator::new(&chart);
        let inputs = [Input::Start, Input::Send("got".to_owned())];
        let calls = inputs.map(|it| simulator.play(&chart, &ScenarioStep::new(it)).actions);
        assert_eq!(calls, [["hi", "start fetch"], ["cancel fetch", "bye"]]);
        assert_eq!(Matrix::new(&chart).remark(&chart, 0, 1), "ignored outside A");
    }
}
