//! Drags the whole drawing across the screen.

use egui::Pos2;

use super::Pointer;
use crate::editor::workspace::OpenDocument;

pub(crate) struct Pan {
    last: Pos2,
}

impl Pan {
    pub(super) fn start(origin: Pointer) -> Self {
        Self { last: origin.screen }
    }

    pub(super) fn follow(&mut self, open: &mut OpenDocument, pointer: Pointer) {
        open.camera.pan(pointer.screen - self.last);
        self.last = pointer.screen;
    }
}
