//! Finds where each comment and hint of the imported file belongs in the edited drawing.

use std::collections::HashMap;

use harelkit_import::plantuml::{Kept, KeptDiagram, Shaft};
use harelkit_model::{Diagnostic, Element, NodeId, Source, codes};

use super::alias;
use super::plan::{Plan, Spelling};

#[derive(Default)]
pub(super) struct Original<'a> {
    pub(super) head: Vec<&'a str>,
    /// Also takes the comments whose element is gone.
    pub(super) tail: Vec<&'a str>,
    pub(super) comments: HashMap<Element, Vec<&'a str>>,
    pub(super) stereotypes: HashMap<NodeId, &'a str>,
    pub(super) shafts: HashMap<Element, Shaft>,
    pub(super) sides: HashMap<Element, &'static str>,
    pub(super) hidden: Vec<(NodeId, NodeId, Shaft)>,
}

impl<'a> Original<'a> {
    pub(super) fn new(
        plan: &Plan<'_>,
        source: Option<&'a Source>,
        kept: &'a Kept,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let Some(source) = source else {
            return Self { head: vec!["hide empty description"], ..Self::default() };
        };
        let mut original = Self::default();
        let frame_line = plan.root.map(|frame| source.lines.get(&frame.into()).copied());
        for diagram in
            kept.diagrams.iter().filter(|it| frame_line.is_none_or(|line| line == Some(it.line)))
        {
            original.add(plan, source, diagram);
        }
        // A hidden arrow may cross the border of a region, which PlantUML refuses.
        if plan.has_dividers() && !std::mem::take(&mut original.hidden).is_empty() {
            let message = "hidden arrows are left out, since the diagram has regions";
            diagnostics.push(Diagnostic::warning(codes::NOT_KEPT, message));
        }
        original
    }

    fn add(&mut self, plan: &Plan<'_>, source: &Source, diagram: &'a KeptDiagram) {
        let nodes = || plan.nodes.iter().map(|it| it.id);
        let declared = nodes().filter(|&it| plan.spelling(it) == Spelling::Declared);
        let states: HashMap<&str, NodeId> = declared.map(|it| (alias::in_source(it), it)).collect();
        let notes = nodes().filter(|&it| plan.is_note(it)).map(Element::from);
        let mut by_line = HashMap::new();
        for element in plan.arrows.iter().map(|it| it.id.into()).chain(notes) {
            let Some(line) = source.lines.get(&element) else { continue };
            by_line.insert(*line, element);
            self.shafts.extend(diagram.shafts.get(line).map(|it| (element, *it)));
            self.sides.extend(diagram.sides.get(line).map(|it| (element, *it)));
        }
        for comment in &diagram.comments {
            let state = comment.state.as_deref().and_then(|it| states.get(it));
            match state.map(|&it| it.into()).or_else(|| by_line.get(&comment.line).copied()) {
                Some(element) => self.comments.entry(element).or_default().push(&comment.text),
                None => self.tail.push(&comment.text),
            }
        }
        let state = |name: &String| states.get(name.as_str()).copied();
        let stereotypes = diagram.stereotypes.iter();
        self.stereotypes
            .extend(stereotypes.filter_map(|(name, text)| Some((state(name)?, text.as_str()))));
        self.hidden.extend(
            diagram.hidden.iter().filter_map(|it| Some((state(&it.0)?, state(&it.1)?, it.2))),
        );
        self.head.extend(diagram.head.iter().map(String::as_str));
        self.tail.extend(diagram.tail.iter().map(String::as_str));
    }
}
