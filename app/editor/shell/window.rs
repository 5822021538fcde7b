//! The native window.

use std::path::PathBuf;

use super::Editor;
use super::desktop::NativeDesktop;

const ICON: &[u8] = include_bytes!("../../../assets/icon.png");

/// Opens the editor on `files`, and returns when its window closes.
///
/// `dialect` and `encoding` apply to those files alone. The error says why there is no window.
pub fn run(
    files: Vec<PathBuf>,
    dialect: Option<String>,
    encoding: Option<String>,
) -> Result<(), String> {
    let viewport = egui::ViewportBuilder::default()
        .with_title("Harelkit")
        .with_app_id("harelkit")
        .with_icon(eframe::icon_data::from_png_bytes(ICON).unwrap_or_default())
        .with_inner_size([1440.0, 900.0])
        .with_min_inner_size([720.0, 460.0]);
    let options = eframe::NativeOptions { viewport, ..Default::default() };
    let create: eframe::AppCreator<'_> = Box::new(|creation| {
        let mut editor = Editor::new(&creation.egui_ctx, Box::new(NativeDesktop));
        if let Some(storage) = creation.storage {
            editor.restore_preferences(storage);
        }
        for file in &files {
            editor.open_file(file, dialect.as_deref(), encoding.as_deref());
        }
        editor.offer_recovery();
        Ok(Box::new(editor))
    });
    eframe::run_native("Harelkit", options, create).map_err(|error| explain(&error))
}

fn explain(error: &eframe::Error) -> String {
    const COMMANDS: &str = "The commands in `harelkit --help` work without a window.";
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    match error {
        eframe::Error::Winit(_) | eframe::Error::WinitEventLoop(_) => {
            let has_none =
                cfg!(target_os = "linux") && !is_set("DISPLAY") && !is_set("WAYLAND_DISPLAY");
            let cause = if has_none {
                "there is no display, since neither DISPLAY nor WAYLAND_DISPLAY is set".to_owned()
            } else {
                format!("the display cannot be used ({error})")
            };
            format!("cannot open the editor: {cause}. {COMMANDS}")
        }
        _ => {
            let cause = match error {
                // Its own text is a dump of every setting that was asked for.
                eframe::Error::NoGlutinConfigs(_, cause) => cause.to_string(),
                other => other.to_string(),
            };
            format!(
                "cannot open the editor: it needs OpenGL 2.0, which this display does not offer \
                 ({cause}). On Debian, install libgl1, libglx-mesa0 and libgl1-mesa-dri. {COMMANDS}"
            )
        }
    }
}
