//! A drawing for tests, whose boxes are compared before and after an edit.

use std::sync::Arc;

use harelkit_model::{Document, Edit, Node};

use super::Editable;
use crate::{Scene, Theme, fixture};

pub(super) struct Sheet(pub(super) Document);

impl Sheet {
    /// As [`fixture::drawing`] takes them.
    pub(super) fn of(nodes: &[(&str, [i32; 4])], arrows: &[&str]) -> Self {
        Self(fixture::drawing(nodes, arrows))
    }

    /// Each node as `parent/name left top right bottom`.
    pub(super) fn boxes(&self) -> Vec<String> {
        let line = |node: &Node| {
            let parent = node.parent.map(|it| self.0[it].title() + "/").unwrap_or_default();
            let kurbo::Rect { x0, y0, x1, y1 } = node.bounds;
            format!("{parent}{} {x0} {y0} {x1} {y1}", node.title())
        };
        self.0.nodes().map(line).collect()
    }
}

impl Editable for Sheet {
    fn document(&self) -> &Document {
        &self.0
    }

    fn scene(&self) -> Arc<Scene> {
        Arc::new(Scene::new(&self.0, &Theme::LIGHT))
    }

    fn apply_all(&mut self, edits: Vec<Edit>) {
        edits.into_iter().for_each(|edit| self.0.apply(edit).unwrap());
    }
}
