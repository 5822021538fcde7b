//! The steps of a scenario without parameters, results of hooks, or the next timer.

use std::fmt;

use super::{Expectation, Input, ScenarioStep};
use crate::{Diagnostic, codes};

/// A [`ScenarioStep`] without data.
#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub input: Input,
    /// The condition hooks that hold during this step. All others are false.
    pub truths: Vec<String>,
    pub expect: Option<Expectation>,
    /// In the scenario's file, counted from 1; 0 for a step that is from none.
    pub line: u32,
}

impl From<Step> for ScenarioStep {
    fn from(Step { input, truths, expect, line }: Step) -> Self {
        Self { truths, expect, line, ..Self::new(input) }
    }
}

impl Step {
    pub fn new(input: Input) -> Self {
        Self { input, truths: Vec::new(), expect: None, line: 0 }
    }

    /// It passes over `next`, and refuses a line with data.
    pub fn parse(text: &str, line: u32) -> Result<Self, Diagnostic> {
        Self::without_data(ScenarioStep::parse(text, line)?)
    }

    fn without_data(step: ScenarioStep) -> Result<Self, Diagnostic> {
        let ScenarioStep { input, arguments, truths, results, expect, line, .. } = step;
        if !arguments.is_empty() || !results.is_empty() {
            let message = "a step with `with` or `returns` needs `scenario::read`";
            return Err(Diagnostic::error(codes::SCENARIO, message).at_line(line));
        }
        Ok(Self { input, truths, expect, line })
    }

    /// The step as a line of a scenario, without the line end.
    pub fn to_json(&self) -> String {
        ScenarioStep::from(self.clone()).to_json()
    }
}

impl fmt::Display for Step {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        ScenarioStep::from(self.clone()).fmt(formatter)
    }
}

/// Like [`read`](super::read), for a scenario without data.
pub fn parse(text: &str) -> Result<Vec<Step>, Diagnostic> {
    super::read(text)?.into_iter().map(Step::without_data).collect()
}

/// The text of a scenario.
pub fn write(steps: &[Step]) -> String {
    steps.iter().map(|step| step.to_json() + "\n").collect()
}
