//! What is remembered between runs. eframe adds the theme and the sizes of window and panels.

use std::path::Path;

use eframe::Storage;

use super::Editor;

const PANELS: &str = "panels";
const HIDES_MINIMAP: &str = "hides minimap";
const RECENT_FILES: &str = "recent files";
const EXPORT_TARGET: &str = "export target";
const MAX_RECENT_FILES: usize = 8;

impl Editor {
    pub fn restore_preferences(&mut self, storage: &dyn Storage) {
        self.panels = eframe::get_value(storage, PANELS).unwrap_or_default();
        self.canvas.hides_minimap = eframe::get_value(storage, HIDES_MINIMAP).unwrap_or_default();
        self.recent_files = eframe::get_value(storage, RECENT_FILES).unwrap_or_default();
        let name: Option<String> = eframe::get_value(storage, EXPORT_TARGET);
        let target = harelkit_export::TARGETS.iter().find(|it| Some(it.name) == name.as_deref());
        self.workspace.export_target = target.unwrap_or(self.workspace.export_target);
    }

    pub(crate) fn store_preferences(&self, storage: &mut dyn Storage) {
        eframe::set_value(storage, PANELS, &self.panels);
        eframe::set_value(storage, HIDES_MINIMAP, &self.canvas.hides_minimap);
        eframe::set_value(storage, RECENT_FILES, &self.recent_files);
        eframe::set_value(storage, EXPORT_TARGET, &self.workspace.export_target.name);
    }

    pub(crate) fn remember_file(&mut self, path: &Path) {
        // The storage holds only Unicode.
        if path.to_str().is_some() {
            self.recent_files.retain(|it| it != path);
            self.recent_files.insert(0, path.to_owned());
            self.recent_files.truncate(MAX_RECENT_FILES);
        }
    }
}
