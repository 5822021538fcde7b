//! A document in a tab, with everything that the views share.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use harelkit_diagram::{Scene, Theme as Palette};
use harelkit_import::Imported;
use harelkit_model::{
    Chart, Diagnostic, Document, Edit, Element, History, Matrix, NodeId, NodeKind, SavedExport,
    Severity,
};

use super::cached::Cached;
use super::symbols::Symbols;
use super::{Camera, DiskFile, RenameOffer, Selection, Simulation};
pub(crate) use analysis::Analysis;
use analysis::Analyst;
use generated::Generated;
use text::Reading;

mod analysis;
mod editing;
mod generated;
mod storage;
mod text;

/// How many documents this process has opened.
static OPENED: AtomicU64 = AtomicU64::new(0);

/// A scene of the same group as the last is patched, not built anew.
#[derive(Clone, Copy, PartialEq)]
struct SceneKey {
    is_dark: bool,
    entered: Option<NodeId>,
    is_in_gesture: bool,
    revision: u64,
}

/// The behaviour's revision, and the chosen machine.
type BehaviourKey = (u64, Option<NodeId>);

/// The export that the Exports panel shows.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct ExportChoice {
    /// An index into the saved exports. Past their end is the draft.
    pub(crate) chosen: usize,
    /// An export that is not saved. What is empty in it follows the document and the workspace.
    pub(crate) draft: SavedExport,
    /// The name of the file that the preview shows.
    pub(crate) tab: String,
}

/// Owns the history, so every edit passes through here, and what is derived is never stale.
pub struct OpenDocument {
    /// Tells it from every other document of this process.
    pub(crate) serial: u64,
    history: History,
    pub(crate) export_choice: ExportChoice,
    /// How many exports have been written, each of which outdates a preview.
    pub(crate) exports_written: u64,
    pub selection: Selection,
    pub camera: Camera,
    pub(crate) palette: Palette,
    /// Where the folders of exported code go, if not beside the file.
    pub(crate) code_folder: Option<PathBuf>,
    /// Of new arrows: the one chosen last.
    pub(crate) arrow_shape: harelkit_model::RouteShape,
    pub(crate) rename_offer: Option<RenameOffer>,
    pub(crate) simulation: Option<Simulation>,
    file: Option<DiskFile>,
    /// Its name while it has no file.
    working_title: String,
    /// `None` if no version in the history is what the file holds.
    saved_version: Option<u64>,
    import_diagnostics: Vec<Diagnostic>,
    /// The group whose inside fills the canvas.
    entered: Option<NodeId>,
    /// The frame of the machine that the matrix shows and exports take. `None` is the first.
    machine: Option<NodeId>,
    /// Empty for a recovered draft, of which it is not known what the user has moved.
    readings: Vec<Reading>,
    /// By the address and the length of the source.
    generated: Cached<Option<(usize, usize)>, HashMap<Element, Generated>>,
    refusal: Option<String>,
    scene: Cached<SceneKey, Scene>,
    machines: Cached<u64, Vec<NodeId>>,
    chart: Cached<BehaviourKey, Chart>,
    symbols: Cached<Option<BehaviourKey>, Symbols>,
    analyst: RefCell<Analyst>,
}

impl OpenDocument {
    pub(crate) fn blank(working_title: &str) -> Self {
        Self::unsaved(
            working_title,
            Imported { document: Document::default(), diagnostics: Vec::new() },
        )
    }

    pub(crate) fn unsaved(working_title: &str, imported: Imported) -> Self {
        let reading = Reading::new(imported);
        let mut open = Self {
            history: History::new(reading.as_shown.clone()),
            selection: Selection::default(),
            camera: Camera::default(),
            palette: Palette::LIGHT,
            code_folder: None,
            arrow_shape: harelkit_model::RouteShape::RightAngled,
            rename_offer: None,
            simulation: None,
            file: None,
            working_title: working_title.to_owned(),
            saved_version: Some(0),
            serial: OPENED.fetch_add(1, Ordering::Relaxed),
            symbols: Cached::default(),
            import_diagnostics: reading.diagnostics.clone(),
            readings: vec![reading],
            generated: Cached::default(),
            entered: None,
            machine: None,
            refusal: None,
            scene: Cached::default(),
            machines: Cached::default(),
            chart: Cached::default(),
            analyst: RefCell::default(),
            export_choice: ExportChoice::default(),
            exports_written: 0,
        };
        open.enter(open.only_folded_group());
        open
    }
}

/// What it holds, and what follows from that.
impl OpenDocument {
    pub fn document(&self) -> &Document {
        self.history.document()
    }

    pub(crate) fn scene(&self) -> Arc<Scene> {
        let key = SceneKey {
            is_dark: self.palette.is_dark,
            entered: self.entered,
            is_in_gesture: self.history.has_open_gesture(),
            revision: self.history.revision(),
        };
        self.scene.get_from_last(key, |last| match last {
            Some((old, scene)) if old.entered == key.entered => {
                let mut scene = Arc::unwrap_or_clone(scene);
                if old.is_dark != key.is_dark {
                    scene.set_theme(&self.palette);
                }
                if key.is_in_gesture {
                    scene.update(self.document());
                } else {
                    scene.settle(self.document());
                }
                scene
            }
            _ => Scene::inside(self.document(), &self.palette, self.entered),
        })
    }

    /// In a large drawing, arrows otherwise keep the ways that earlier edits have left them.
    pub(crate) fn route_afresh(&mut self) {
        self.scene = Cached::default();
    }

    /// Always that of the document as it is, even if that means waiting for it. What is drawn in
    /// every frame uses the [`analysis`](Self::analysis) instead.
    pub fn chart(&self) -> Arc<Chart> {
        if self.analyst.borrow().is_current(self.behaviour_key())
            || analysis::is_small(self.document())
        {
            let analysis = self.analysis();
            if !self.is_analysing() {
                return analysis.chart;
            }
        }
        self.chart.get(self.behaviour_key(), || Chart::new(self.document(), self.machine()))
    }

    /// Those of the latest analysis.
    pub(crate) fn symbols(&self) -> Arc<Symbols> {
        let chart = self.analysis().chart;
        self.symbols.get(self.analyst.borrow().made_for(), || Symbols::new(self.document(), &chart))
    }

    pub(crate) fn behaviour_revision(&self) -> u64 {
        self.history.behaviour_revision()
    }

    /// The latest, which for a large document may be that of an earlier revision.
    pub(crate) fn analysis(&self) -> Analysis {
        let (key, imported) = (self.behaviour_key(), &self.import_diagnostics);
        self.analyst.borrow_mut().get(key, self.document(), self.machine(), imported)
    }

    /// The chart that the views have last shown, whatever has been edited since.
    pub(crate) fn shown_chart(&self) -> Arc<Chart> {
        self.analyst.borrow().chart()
    }

    /// Whether the matrix and the problems are still those of an earlier revision.
    pub fn is_analysing(&self) -> bool {
        self.analysis();
        !self.analyst.borrow().is_current(self.behaviour_key())
    }

    /// Its ids fit [`chart`](Self::chart) unless the document [`is_analysing`](Self::is_analysing).
    pub fn matrix(&self) -> Arc<Matrix> {
        self.analysis().matrix
    }

    /// The worst first.
    pub fn problems(&self) -> Arc<Vec<Diagnostic>> {
        self.analysis().problems
    }

    /// Leaves out what the problems panel lists already.
    pub(crate) fn unlisted_warnings(&self, diagnostics: &[Diagnostic]) -> Vec<String> {
        let problems = self.problems();
        let known: std::collections::HashSet<&str> =
            problems.iter().map(|it| it.message.as_str()).collect();
        let warnings = diagnostics.iter().filter(|it| it.severity != Severity::Note);
        let messages = warnings.map(|it| it.message.as_str()).filter(|it| !known.contains(it));
        messages.map(str::to_owned).collect()
    }

    pub(crate) fn machines(&self) -> Arc<Vec<NodeId>> {
        let list = || self.document().machines().iter().map(|frame| frame.id).collect();
        self.machines.get(self.history.behaviour_revision(), list)
    }

    /// The frame of the chosen machine, in a drawing that has frames.
    pub(crate) fn machine(&self) -> Option<NodeId> {
        let machines = self.machines();
        self.machine.filter(|it| machines.contains(it)).or(machines.first().copied())
    }

    /// The name by which an export knows the chosen machine. Empty where there is no choice.
    pub(crate) fn machine_for(&self, target: &harelkit_export::Target) -> String {
        let has_choice = self.machines().len() > 1 && !target.category.shows_layout();
        let frame = self.machine().filter(|_| has_choice);
        frame.map(|frame| self.document()[frame].title()).unwrap_or_default()
    }

    pub(crate) fn choose_machine(&mut self, frame: NodeId) {
        self.machine = Some(frame);
        self.reveal(frame.into());
    }

    fn behaviour_key(&self) -> BehaviourKey {
        (self.history.behaviour_revision(), self.machine)
    }

    /// Differs whenever a view that has been shown must be shown again.
    pub(crate) fn stamp(&self) -> impl PartialEq + use<> {
        let history = (self.history.revision(), self.history.version());
        let run = self.simulation().map(Simulation::stamp);
        (
            history,
            run,
            self.selection.clone(),
            self.entered,
            self.machine,
            self.export_choice.clone(),
        )
    }
}

/// How it changes.
impl OpenDocument {
    /// Adds an edit to the open gesture. One that the model refuses is reported to the user.
    pub(crate) fn apply(&mut self, edit: Edit) {
        self.apply_all([edit]);
    }

    /// Applies edits and commits.
    pub(crate) fn perform(&mut self, title: &str, edits: impl IntoIterator<Item = Edit>) {
        self.apply_all(edits);
        self.commit(title);
    }

    pub(crate) fn apply_all(&mut self, edits: impl IntoIterator<Item = Edit>) {
        let refusal = edits.into_iter().find_map(|edit| self.history.apply(edit).err());
        self.refusal = self.refusal.take().or(refusal.map(|it| it.to_string()));
        self.camera.hold();
        self.forget_missing();
    }

    /// Ends the open gesture as one undo step, or takes it back if an edit was just refused.
    pub(crate) fn commit(&mut self, title: &str) {
        self.refusal = self.refusal.take().or_else(|| self.change_to_generated());
        if self.refusal.is_some() { self.abort() } else { self.history.commit(title) }
    }

    pub(crate) fn abort(&mut self) {
        self.history.abort();
        self.forget_missing();
    }

    pub(crate) fn undo(&mut self) {
        self.history.undo();
        self.follow_reading();
        self.forget_missing();
        self.keep_fitted();
    }

    pub(crate) fn redo(&mut self) {
        self.history.redo();
        self.follow_reading();
        self.forget_missing();
        self.keep_fitted();
    }

    pub(crate) fn can_undo(&self) -> bool {
        self.history.undo_title().is_some()
    }

    pub(crate) fn can_redo(&self) -> bool {
        self.history.redo_title().is_some()
    }

    pub(crate) fn take_refusal(&mut self) -> Option<String> {
        self.refusal.take()
    }

    fn forget_missing(&mut self) {
        let document = self.history.document();
        self.selection.forget_missing(document);
        if self.entered.is_some_and(|group| document.node(group).is_none()) {
            self.enter(None);
        }
    }
}

/// Which part of it the user is looking at.
impl OpenDocument {
    pub fn entered(&self) -> Option<NodeId> {
        self.entered
    }

    /// Fills the canvas with the inside of a group, or for `None` with the whole drawing.
    pub(crate) fn enter(&mut self, group: Option<NodeId>) {
        self.entered = group;
        self.selection.clear();
        self.fit();
    }

    pub(crate) fn leave(&mut self) {
        if let Some(group) = self.entered {
            self.enter(self.folded_around(group));
            self.selection.set([group]);
        }
    }

    pub(crate) fn fit(&mut self) {
        if let Some(bounds) = self.scene().bounds() {
            self.camera.fit(bounds);
        }
    }

    /// Undoing a layout must not leave the view on where the drawing was.
    fn keep_fitted(&mut self) {
        if self.camera.is_fitted() {
            self.fit();
        }
    }

    /// Selects an element and brings it into view, entering the folded group that hides it.
    pub(crate) fn reveal(&mut self, element: Element) {
        let node = match element {
            _ if !self.document().contains(element) => return,
            Element::Node(node) => node,
            Element::Arrow(arrow) => self.document()[arrow].source,
        };
        if self.scene().bounds_of(element).is_none()
            || Some(element) == self.entered.map(Into::into)
        {
            self.enter(self.folded_around(node));
        }
        // An arrow that leaves a folded group is drawn outside it.
        while self.entered.is_some() && self.scene().bounds_of(element).is_none() {
            self.leave();
        }
        self.selection.set([element]);
        let scene = self.scene();
        let text = match element {
            Element::Node(id) => scene.node(id).map(|it| it.name.bounds),
            Element::Arrow(id) => scene.arrow(id).map(|it| it.label.bounds),
        };
        if let Some((bounds, text)) = scene.bounds_of(element).zip(text) {
            self.camera.reveal(bounds, text);
        }
    }

    /// Whether a node is selected, or inside one that is.
    pub(crate) fn is_in_selection(&self, node: NodeId) -> bool {
        self.selection.contains(node)
            || self.document().ancestors(node).any(|outer| self.selection.contains(outer.id))
    }

    fn folded_around(&self, node: NodeId) -> Option<NodeId> {
        self.document().ancestors(node).find(|outer| outer.folded.is_some()).map(|outer| outer.id)
    }

    /// A drawing that is one closed box, notes aside, says nothing until it is entered.
    fn only_folded_group(&self) -> Option<NodeId> {
        let top = self.document().nodes().filter(|node| node.parent.is_none());
        let mut top = top.filter(|node| node.kind != NodeKind::Note);
        top.next().filter(|node| node.folded.is_some() && top.next().is_none()).map(|node| node.id)
    }
}
