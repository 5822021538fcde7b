//! Analyses a document: immediately if it is small, and on a worker thread if it is large.

use std::sync::Arc;
use std::thread::JoinHandle;

use harelkit_model::informal::{self, Reading};
use harelkit_model::matrix::Gaps;
use harelkit_model::{Chart, Diagnostic, Document, Matrix, NodeId};

use super::BehaviourKey;
use crate::editor::workspace::findings;

/// Beyond either, analysis would take most of a frame.
const MAX_ELEMENTS_AT_ONCE: usize = 400;
const MAX_CELLS_AT_ONCE: usize = 200_000;

pub(super) fn is_small(document: &Document) -> bool {
    document.nodes().len() + document.arrows().len() <= MAX_ELEMENTS_AT_ONCE
}

/// Its parts fit each other, but while the worker runs they are those of an earlier document.
#[derive(Clone)]
pub(crate) struct Analysis {
    pub(crate) chart: Arc<Chart>,
    pub(crate) matrix: Arc<Matrix>,
    pub(crate) gaps: Arc<Gaps>,
    /// The worst first.
    pub(crate) problems: Arc<Vec<Diagnostic>>,
    pub(crate) readings: Arc<Vec<Reading>>,
}

impl Analysis {
    fn new(document: &Document, machine: Option<NodeId>, imported: &[Diagnostic]) -> Self {
        let chart = Arc::new(Chart::new(document, machine));
        let readings = Arc::new(informal::readings(document));
        let problems = Arc::new(findings::collect(document, imported, &chart, &readings));
        let matrix = Arc::new(Matrix::new(&chart));
        Self { gaps: Arc::new(Gaps::new(&chart, &matrix)), matrix, chart, problems, readings }
    }

    /// A fix for an earlier document could undo what has been done since.
    fn outdate(&mut self, document: &Document) {
        let exists = |it: &&Diagnostic| it.place.element.is_none_or(|on| document.contains(on));
        let mut problems: Vec<Diagnostic> = self.problems.iter().filter(exists).cloned().collect();
        problems.iter_mut().for_each(|it| it.fix = None);
        (self.problems, self.readings) = (Arc::new(problems), Arc::default());
    }
}

/// Runs one worker at most, so a burst of edits costs two analyses.
pub(super) struct Analyst {
    latest: Analysis,
    /// The one before, which the next worker frees, since even that takes a good part of a frame.
    retired: Option<Analysis>,
    /// What `latest` was made from.
    made_for: Option<BehaviourKey>,
    asked_for: Option<BehaviourKey>,
    worker: Option<(BehaviourKey, JoinHandle<Analysis>)>,
}

impl Default for Analyst {
    fn default() -> Self {
        let latest = Analysis::new(&Document::default(), None, &[]);
        Self { latest, retired: None, made_for: None, asked_for: None, worker: None }
    }
}

impl Analyst {
    pub(super) fn is_current(&self, key: BehaviourKey) -> bool {
        self.made_for == Some(key)
    }

    pub(super) fn made_for(&self) -> Option<BehaviourKey> {
        self.made_for
    }

    pub(super) fn chart(&self) -> Arc<Chart> {
        Arc::clone(&self.latest.chart)
    }

    /// The latest result. It never waits for the worker.
    pub(super) fn get(
        &mut self,
        key: BehaviourKey,
        document: &Document,
        machine: Option<NodeId>,
        imported: &[Diagnostic],
    ) -> Analysis {
        let mut is_news = self.asked_for.replace(key) != Some(key);
        if let Some((key, worker)) = self.worker.take_if(|it| it.1.is_finished()) {
            let result = worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            self.retired = Some(std::mem::replace(&mut self.latest, result));
            (self.made_for, is_news) = (Some(key), true);
        }
        if self.is_current(key) {
            return self.latest.clone();
        }
        let cells = document.nodes().len() * self.latest.matrix.events().len();
        if is_small(document) && cells <= MAX_CELLS_AT_ONCE {
            self.latest = Analysis::new(document, machine, imported);
            (self.made_for, self.worker) = (Some(key), None);
            return self.latest.clone();
        }
        if is_news {
            self.latest.outdate(document);
        }
        self.worker.get_or_insert_with(|| {
            let (document, imported) = (document.clone(), imported.to_vec());
            let retired = self.retired.take();
            let work = move || {
                let analysis = Analysis::new(&document, machine, &imported);
                drop(retired);
                analysis
            };
            (key, std::thread::spawn(work))
        });
        self.latest.clone()
    }
}
