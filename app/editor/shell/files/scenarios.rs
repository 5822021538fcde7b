//! Saves a simulator run as a scenario file, replays such a file, and generates scenarios.

use harelkit_model::coverage;
use harelkit_model::scenario::{self, ScenarioStep};

use crate::disk;
use crate::editor::shell::Editor;
use crate::editor::shell::desktop::{FileFilter, Wanted};
use crate::editor::views::simulator;
use crate::editor::widgets;
use crate::editor::workspace::Simulation;

fn filters() -> Vec<FileFilter> {
    vec![FileFilter { title: "Scenario", extensions: vec!["jsonl"] }]
}

impl Editor {
    pub(crate) fn save_run(&mut self) {
        let Some(steps) = self.open().session().map(|it| it.scenario()) else { return };
        let suggested_name = format!("{}.scenario.jsonl", self.open().stem());
        let wanted = Wanted::NewFile { suggested_name };
        self.choose("Save the run", wanted, filters(), move |editor, path| {
            let count = widgets::count(steps.len(), "step");
            match editor.desktop.write(&path, scenario::text(&steps).as_bytes()) {
                Ok(()) => editor.tell(format!("Saved {count} to {}", path.display())),
                Err(error) => editor.report("Cannot save the run", &error),
            }
        });
    }

    pub(crate) fn replay_scenario(&mut self) {
        self.choose("Replay a scenario", Wanted::ExistingFile, filters(), |editor, path| {
            match disk::read_scenario(&path) {
                Ok(steps) if steps.is_empty() => editor.tell("That file has no steps.".to_owned()),
                Ok(steps) => editor.replay(steps),
                Err(error) => editor.report("Cannot read the scenario", &error),
            }
        });
    }

    pub(crate) fn tour(&mut self) {
        let Some(chart) = self.open().session().map(|it| it.chart().clone()) else { return };
        self.in_background(
            "Searching for a way to every transition",
            move || coverage::tour(&chart),
            |editor, tour| editor.replay(tour.steps),
        );
    }

    /// Opens the simulator at the end of a run.
    pub(crate) fn show_run(&mut self, steps: Vec<ScenarioStep>) {
        self.panels.show_titled(simulator::TITLE);
        let chart = self.open().chart();
        let simulation = self.open_mut().simulation.get_or_insert_with(|| Simulation::new(&chart));
        simulation.follow(chart);
        simulation.pause();
        simulation.session.replay(steps);
    }

    fn replay(&mut self, steps: Vec<ScenarioStep>) {
        let Some(simulation) = self.open_mut().simulation_mut() else { return };
        simulation.pause();
        simulation.session.replay(steps);
        simulation.shows_coverage = true;
        let (trace, position) = (simulation.session.trace(), simulation.session.position());
        let outcome = match trace[..position].iter().filter(|it| !it.misses.is_empty()).count() {
            0 => "all as expected".to_owned(),
            failed => format!("{failed} not as expected"),
        };
        let part = if position < trace.len() { format!("{position} of ") } else { String::new() };
        let text = format!("Played {part}{}, {outcome}.", widgets::count(trace.len(), "step"));
        self.tell(text);
    }
}
