//! Every colour, font and size of the window. Those of the drawing are the diagram crate's.

use std::sync::Arc;

use egui::style::{ScrollStyle, WidgetVisuals};
use egui::{Color32, Context, FontData, FontDefinitions, FontFamily, FontId, Frame, Margin};
use egui::{Shadow, Stroke, Style, TextStyle, Ui, Visuals, vec2};
use harelkit_diagram::Theme as Palette;
use harelkit_model::Color;

pub(crate) const TEXT: f32 = 13.0;
pub(crate) const SMALL_TEXT: f32 = 12.0;
pub(crate) const CORNER: u8 = 6;
pub(crate) const TOP_BAR_HEIGHT: f32 = 44.0;
pub(crate) const STATUS_BAR_HEIGHT: f32 = 30.0;
const CARD_CORNER: u8 = 10;
const BOLD: &str = "bold";

/// The colours that the inspector offers for areas.
pub(crate) const FILLS: [(Color, &str); 7] = [
    (Color::rgb(0xe4, 0xe7, 0xec), "grey"),
    (Color::rgb(0xfd, 0xd9, 0xd7), "red"),
    (Color::rgb(0xfd, 0xec, 0xc0), "amber"),
    (Color::rgb(0xd3, 0xf0, 0xdc), "green"),
    (Color::rgb(0xcd, 0xee, 0xf0), "teal"),
    (Color::rgb(0xd6, 0xe4, 0xfd), "blue"),
    (Color::rgb(0xe6, 0xdc, 0xfb), "violet"),
];

/// Those for lines and text, which show on light and on dark.
pub(crate) const INKS: [(Color, &str); 7] = [
    (Color::rgb(0x7a, 0x84, 0x96), "grey"),
    (Color::rgb(0xdc, 0x4b, 0x43), "red"),
    (Color::rgb(0xc9, 0x82, 0x08), "amber"),
    (Color::rgb(0x2a, 0x9d, 0x62), "green"),
    (Color::rgb(0x1a, 0x9a, 0xa6), "teal"),
    (Color::rgb(0x3b, 0x7a, 0xf0), "blue"),
    (Color::rgb(0x8b, 0x63, 0xe0), "violet"),
];

pub(crate) struct Theme {
    /// The colours of the drawing.
    pub(crate) palette: Palette,
    /// Bars and panels.
    pub(crate) surface: Color32,
    /// Menus, dialogs and whatever else floats.
    pub(crate) raised: Color32,
    pub(crate) hover: Color32,
    /// Borders and separators.
    pub(crate) line: Color32,
    pub(crate) text: Color32,
    pub(crate) muted: Color32,
    pub(crate) accent: Color32,
    pub(crate) on_accent: Color32,
    /// A translucent accent, over what is selected or aimed at.
    pub(crate) accent_wash: Color32,
    pub(crate) success: Color32,
    pub(crate) warning: Color32,
    /// A translucent amber, behind what nobody has decided.
    pub(crate) warning_wash: Color32,
    pub(crate) danger: Color32,
    /// For what is neither good nor bad, but must differ from both.
    pub(crate) violet: Color32,
    /// Dims the window behind a dialog.
    pub(crate) backdrop: Color32,
    shadow: Color32,
}

const fn hex(value: u32) -> Color32 {
    let [_, red, green, blue] = value.to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

pub(crate) const fn color(Color([red, green, blue, alpha]): Color) -> Color32 {
    Color32::from_rgba_unmultiplied_const(red, green, blue, alpha)
}

const fn faint(Color([red, green, blue, _]): Color, alpha: u8) -> Color32 {
    color(Color([red, green, blue, alpha]))
}

static LIGHT: Theme = Theme {
    palette: Palette::LIGHT,
    surface: hex(0xffffff),
    raised: hex(0xffffff),
    hover: hex(0xeff1f5),
    line: hex(0xe2e5eb),
    text: color(Palette::LIGHT.text),
    muted: hex(0x667085),
    accent: color(Palette::LIGHT.accent),
    on_accent: hex(0xffffff),
    accent_wash: faint(Palette::LIGHT.accent, 24),
    success: hex(0x1a8555),
    warning: hex(0xa85f00),
    warning_wash: faint(Color::rgb(255, 190, 40), 48),
    danger: color(Palette::LIGHT.error),
    violet: hex(0x7a52d6),
    backdrop: Color32::from_black_alpha(60),
    shadow: Color32::from_black_alpha(22),
};

static DARK: Theme = Theme {
    palette: Palette::DARK,
    surface: hex(0x1c1f25),
    raised: hex(0x252932),
    hover: hex(0x30353f),
    line: hex(0x333843),
    text: color(Palette::DARK.text),
    muted: hex(0x98a2b3),
    accent: color(Palette::DARK.accent),
    on_accent: hex(0x0d1526),
    accent_wash: faint(Palette::DARK.accent, 34),
    success: hex(0x56c596),
    warning: color(Palette::DARK.warning),
    warning_wash: faint(Palette::DARK.warning, 38),
    danger: color(Palette::DARK.error),
    violet: hex(0xb49bff),
    backdrop: Color32::from_black_alpha(130),
    shadow: Color32::from_black_alpha(80),
};

pub(crate) fn strong(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(BOLD.into()))
}

/// Takes effect from the context's next frame.
pub(crate) fn install(context: &Context) {
    context.set_fonts(fonts());
    context.style_mut_of(egui::Theme::Light, |style| LIGHT.apply(style));
    context.style_mut_of(egui::Theme::Dark, |style| DARK.apply(style));
    context.options_mut(|options| {
        options.fallback_theme = egui::Theme::Light;
        // Those keys zoom the drawing.
        options.zoom_with_keyboard = false;
    });
}

/// The diagram's own faces come first, so that text is as wide as it was measured.
fn fonts() -> FontDefinitions {
    let mut fonts = FontDefinitions::default();
    let fallback = fonts.families[&FontFamily::Monospace].clone();
    let faces = [
        ("regular", harelkit_diagram::FONT_REGULAR, FontFamily::Proportional),
        (BOLD, harelkit_diagram::FONT_BOLD, strong(TEXT).family),
    ];
    for (name, bytes, family) in faces {
        fonts.font_data.insert(name.to_owned(), Arc::new(FontData::from_static(bytes)));
        fonts.families.insert(family, [&[name.to_owned()], fallback.as_slice()].concat());
    }
    fonts
}

impl Theme {
    pub(crate) fn of(ui: &Ui) -> &'static Self {
        Self::for_mode(ui.visuals().dark_mode)
    }

    pub(crate) fn for_mode(is_dark: bool) -> &'static Self {
        if is_dark { &DARK } else { &LIGHT }
    }

    /// The frame of whatever floats.
    pub(crate) fn card(&self) -> Frame {
        let frame = Frame::new().fill(self.raised).stroke(Stroke::new(1.0, self.line));
        frame.corner_radius(CARD_CORNER).shadow(self.shadow())
    }

    fn shadow(&self) -> Shadow {
        Shadow { offset: [0, 3], blur: 14, spread: 0, color: self.shadow }
    }

    fn apply(&self, style: &mut Style) {
        style.text_styles.extend([
            (TextStyle::Body, FontId::proportional(TEXT)),
            (TextStyle::Button, FontId::proportional(TEXT)),
            (TextStyle::Small, FontId::proportional(SMALL_TEXT)),
            (TextStyle::Heading, FontId::proportional(15.0)),
        ]);
        style.spacing.item_spacing = vec2(8.0, 6.0);
        style.spacing.button_padding = vec2(8.0, 3.0);
        style.spacing.interact_size.y = 22.0;
        style.spacing.menu_margin = Margin::same(6);
        style.spacing.window_margin = Margin::same(12);
        style.spacing.scroll = ScrollStyle {
            foreground_color: true,
            floating_width: 4.0,
            dormant_background_opacity: 0.0,
            dormant_handle_opacity: 0.25,
            active_background_opacity: 0.0,
            active_handle_opacity: 0.35,
            interact_handle_opacity: 0.5,
            ..ScrollStyle::thin()
        };
        style.spacing.scroll.fade.strength = 0.0;
        style.interaction.selectable_labels = false;
        self.apply_colors(&mut style.visuals);
    }

    fn apply_colors(&self, visuals: &mut Visuals) {
        let widget = |fill: Color32, border: Stroke| WidgetVisuals {
            bg_fill: self.line,
            weak_bg_fill: fill,
            bg_stroke: border,
            corner_radius: CORNER.into(),
            fg_stroke: Stroke::new(1.0, self.text),
            expansion: 0.0,
        };
        let line = Stroke::new(1.0, self.line);
        visuals.widgets.noninteractive = widget(self.surface, line);
        visuals.widgets.inactive = widget(Color32::TRANSPARENT, Stroke::NONE);
        visuals.widgets.hovered = widget(self.hover, Stroke::NONE);
        visuals.widgets.active = widget(self.line, Stroke::NONE);
        visuals.widgets.open = widget(self.hover, Stroke::NONE);
        visuals.selection.bg_fill = self.accent.gamma_multiply(0.28);
        visuals.selection.stroke = Stroke::new(1.0, self.text);
        visuals.text_cursor.stroke = Stroke::new(1.5, self.accent);
        visuals.weak_text_color = Some(self.muted);
        visuals.hyperlink_color = self.accent;
        (visuals.warn_fg_color, visuals.error_fg_color) = (self.warning, self.danger);
        (visuals.panel_fill, visuals.window_fill) = (self.raised, self.raised);
        (visuals.extreme_bg_color, visuals.faint_bg_color) = (self.surface, self.hover);
        visuals.text_edit_bg_color = Some(self.hover);
        visuals.window_stroke = line;
        visuals.window_highlight_topmost = false;
        visuals.window_corner_radius = CARD_CORNER.into();
        visuals.menu_corner_radius = CARD_CORNER.into();
        (visuals.window_shadow, visuals.popup_shadow) = (self.shadow(), self.shadow());
    }
}
