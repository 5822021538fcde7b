//! The colours of a drawing, and how a file's own colours are kept legible among them.

use harelkit_model::Color;

/// The colour of everything that a document leaves open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Theme {
    pub is_dark: bool,
    /// Behind the drawing.
    pub canvas: Color,
    /// The dots or lines of a grid on the canvas.
    pub grid: Color,
    /// The fill of a state without children.
    pub state: Color,
    /// The fills of open containers, which alternate with depth.
    pub containers: [Color; 2],
    pub border: Color,
    /// The border of a container, and the rule under a name.
    pub faint_border: Color,
    pub arrow: Color,
    /// Names, and the dots and bars of pseudostates.
    pub text: Color,
    /// The labels of arrows.
    pub label: Color,
    /// Bodies, and whatever else is secondary.
    pub muted_text: Color,
    pub note: Color,
    pub note_border: Color,
    /// Selection and handles.
    pub accent: Color,
    pub warning: Color,
    pub error: Color,
}

const fn hex(value: u32) -> Color {
    Color((value << 8 | 0xff).to_be_bytes())
}

impl Theme {
    pub const LIGHT: Self = Self {
        is_dark: false,
        canvas: hex(0xfcfcfd),
        grid: hex(0xd9dde4),
        state: hex(0xffffff),
        containers: [hex(0xf2f4f8), hex(0xe7ecf4)],
        border: hex(0x7d889b),
        faint_border: hex(0xbcc5d3),
        arrow: hex(0x586377),
        text: hex(0x1e2532),
        label: hex(0x2f3a4d),
        muted_text: hex(0x586377),
        note: hex(0xfff8dc),
        note_border: hex(0xd9c27a),
        accent: hex(0x2f6fed),
        warning: hex(0xc77700),
        error: hex(0xd43a3a),
    };

    pub const DARK: Self = Self {
        is_dark: true,
        canvas: hex(0x16181d),
        grid: hex(0x2e323b),
        state: hex(0x313743),
        containers: [hex(0x1d2027), hex(0x242933)],
        border: hex(0x758096),
        faint_border: hex(0x454d5d),
        arrow: hex(0x98a3b7),
        text: hex(0xe9ecf2),
        label: hex(0xcdd4e0),
        muted_text: hex(0xa8b2c4),
        note: hex(0x38331f),
        note_border: hex(0x857338),
        accent: hex(0x6c9dff),
        warning: hex(0xf0b04a),
        error: hex(0xff7373),
    };

    /// The colour of a line or text on an opaque `backdrop`: the user's `own`, else `usual`.
    ///
    /// Files are drawn for a light canvas, so only the dark theme ever changes `own`.
    pub(crate) fn ink(&self, own: Option<Color>, usual: Color, backdrop: Color) -> Color {
        let color = own.unwrap_or(usual);
        let is_kept = own.is_some() && !(self.is_dark && is_dark(backdrop));
        if is_kept || contrast(color, backdrop) >= LEGIBLE {
            return color;
        }
        let pole = if is_dark(backdrop) { Self::DARK } else { Self::LIGHT };
        // A colour changes as little as will do, to keep its hue. A grey has none to keep.
        let [red, green, blue, _] = color.0;
        let from = if red.max(green).max(blue) - red.min(green).min(blue) < 48 { 8 } else { 3 };
        let steps = (from..10).map(|tenths| mix(color, pole.text, f64::from(tenths) / 10.0));
        let mut legible = steps.filter(|&it| contrast(it, backdrop) >= 2.0 * LEGIBLE);
        with_alpha(legible.next().unwrap_or(pole.text), color.0[3])
    }

    /// A user's fill for an area that arrows run across. On a dark canvas a light one becomes a
    /// tint of the same hue, since no one colour of line would show on both.
    pub(crate) fn area(&self, own: Color, backdrop: Color) -> Color {
        if !self.is_dark || is_dark(own) {
            return own;
        }
        let [red, green, blue, alpha] = own.0;
        let grey = red.min(green).min(blue);
        let hue = |channel: u8, base: u8| base.saturating_add(7 + (channel - grey).min(90) / 3);
        let base = mix(self.canvas, backdrop, 0.6).0;
        Color([hue(red, base[0]), hue(green, base[1]), hue(blue, base[2]), alpha])
    }
}

/// The least contrast ratio, as WCAG defines it, at which a colour is left alone.
const LEGIBLE: f64 = 3.0;

pub(crate) fn with_alpha(Color([red, green, blue, _]): Color, alpha: u8) -> Color {
    Color([red, green, blue, alpha])
}

/// What is seen where `top` is painted on the opaque `backdrop`.
pub(crate) fn over(top: Color, backdrop: Color) -> Color {
    mix(backdrop, top, f64::from(top.0[3]) / 255.0)
}

/// An opaque colour, `share` of the way from one to the other.
pub(crate) fn mix(from: Color, to: Color, share: f64) -> Color {
    let channel = |index: usize| {
        (f64::from(from.0[index]) * (1.0 - share) + f64::from(to.0[index]) * share).round() as u8
    };
    Color::rgb(channel(0), channel(1), channel(2))
}

fn luminance(Color([red, green, blue, _]): Color) -> f64 {
    // A gamma of two is near enough to sRGB's to judge legibility.
    let linear = |channel: u8| (f64::from(channel) / 255.0).powi(2);
    0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue)
}

fn is_dark(color: Color) -> bool {
    luminance(color) < 0.2
}

fn contrast(one: Color, other: Color) -> f64 {
    let (one, other) = (luminance(one) + 0.05, luminance(other) + 0.05);
    one.max(other) / one.min(other)
}

#[cfg(test)]
mod tests {
    use super::*;

    const BLACK: Color = hex(0);

    #[test]
    fn black_is_lightened_only_where_it_would_vanish() {
        let (dark, light) = (Theme::DARK, Theme::LIGHT);
        assert!(contrast(dark.ink(Some(BLACK), dark.text, dark.canvas), dark.canvas) > 4.5);
        assert_eq!(dark.ink(Some(BLACK), dark.text, hex(0xffcc00)), BLACK);
        assert_eq!(light.ink(Some(BLACK), light.text, light.canvas), BLACK);
    }

    #[test]
    fn the_themes_text_gives_way_to_a_users_fill() {
        for (theme, fill) in [(Theme::DARK, hex(0xffcc00)), (Theme::LIGHT, hex(0x102040))] {
            assert!(contrast(theme.ink(None, theme.text, fill), fill) > 4.5);
        }
    }

    #[test]
    fn a_light_group_is_a_tint_on_a_dark_canvas() {
        let tint = Theme::DARK.area(hex(0xccffcc), Theme::DARK.canvas);
        assert!(is_dark(tint) && tint.0[1] > tint.0[0]);
    }
}
