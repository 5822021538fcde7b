//! Icons, painted on a grid of 16 by 16 so that they need no font and stay sharp at any scale.

use egui::{Color32, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, vec2};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Icon {
    Pointer,
    State,
    Initial,
    Final,
    Choice,
    History,
    DeepHistory,
    Fork,
    Join,
    EntryPoint,
    ExitPoint,
    Region,
    Note,
    Plus,
    Minus,
    Fit,
    Check,
    Cross,
    ChevronDown,
    ChevronRight,
    ArrowRight,
    ArrowUp,
    HalfCircle,
    Barred,
    Parallel,
    Hourglass,
    Question,
    Warning,
    Error,
    Information,
    Search,
    Sheet,
    Transpose,
    Cells,
    ChevronLeft,
    Play,
    Pause,
    Restart,
}

impl Icon {
    /// Paints the icon into a square of the given side.
    pub(crate) fn paint(self, painter: &Painter, centre: Pos2, side: f32, color: Color32) {
        let pen = Pen { painter, centre, scale: side / 16.0, color };
        match self {
            Self::Pointer => pen.outline(&[(3.5, 2.), (13.5, 7.5), (8.8, 9.), (6.5, 13.8)]),
            Self::State => pen.rounded_box(),
            Self::Initial => pen.dot((8., 8.), 4.5),
            Self::Final => pen.ring().dot((8., 8.), 3.6),
            Self::Choice => pen.outline(&[(8., 1.5), (14.5, 8.), (8., 14.5), (1.5, 8.)]),
            Self::History => pen.ring().letter_h(8.0),
            Self::DeepHistory => pen.ring().letter_h(6.7).dot((11.3, 6.2), 1.2),
            Self::Fork => pen.bar(14.5).line(&[(8., 1.5), (8., 8.)]),
            Self::Join => pen.bar(1.5).line(&[(8., 14.5), (8., 8.)]),
            Self::EntryPoint => pen.point(),
            Self::ExitPoint => {
                pen.point().line(&[(5.2, 5.2), (10.8, 10.8)]).line(&[(10.8, 5.2), (5.2, 10.8)])
            }
            Self::Region => {
                pen.rounded_box().line(&[(3.5, 8.), (6.8, 8.)]).line(&[(9.2, 8.), (12.5, 8.)])
            }
            Self::Note => pen
                .outline(&[(3., 2.), (9.5, 2.), (13., 5.5), (13., 14.), (3., 14.)])
                .line(&[(5.5, 8.), (10.5, 8.)])
                .line(&[(5.5, 11.), (9., 11.)]),
            Self::Plus => pen.line(&[(3., 8.), (13., 8.)]).line(&[(8., 3.), (8., 13.)]),
            Self::Search => pen
                .add(Shape::circle_stroke(pen.at((7., 7.)), 4.5 * pen.scale, pen.stroke()))
                .line(&[(10.3, 10.3), (14., 14.)]),
            Self::ChevronLeft => pen.line(&[(10., 4.), (6., 8.), (10., 12.)]),
            Self::Play => pen.outline(&[(4., 2.5), (13.5, 8.), (4., 13.5)]),
            Self::Pause => pen.line(&[(5.5, 3.), (5.5, 13.)]).line(&[(10.5, 3.), (10.5, 13.)]),
            Self::Restart => {
                pen.line(&[(3., 3.), (3., 13.)]).outline(&[(13., 3.), (6., 8.), (13., 13.)])
            }
            Self::Sheet => {
                pen.outline(&[(3.5, 2.), (9., 2.), (12.5, 5.5), (12.5, 14.), (3.5, 14.)])
            }
            Self::Transpose => pen
                .line(&[(4.5, 13.5), (4.5, 4.5), (13.5, 4.5)])
                .line(&[(2., 11.), (4.5, 13.5), (7., 11.)])
                .line(&[(11., 2.), (13.5, 4.5), (11., 7.)]),
            Self::Cells => pen
                .outline(&[(2.5, 2.5), (13.5, 2.5), (13.5, 13.5), (2.5, 13.5)])
                .line(&[(8., 2.5), (8., 13.5)])
                .line(&[(2.5, 8.), (13.5, 8.)]),
            Self::Minus => pen.line(&[(3., 8.), (13., 8.)]),
            Self::Fit => pen
                .line(&[(2.5, 6.), (2.5, 2.5), (6., 2.5)])
                .line(&[(10., 2.5), (13.5, 2.5), (13.5, 6.)])
                .line(&[(13.5, 10.), (13.5, 13.5), (10., 13.5)])
                .line(&[(6., 13.5), (2.5, 13.5), (2.5, 10.)]),
            Self::Check => pen.line(&[(3., 8.5), (6.5, 12.), (13., 4.5)]),
            Self::Cross => pen.line(&[(4., 4.), (12., 12.)]).line(&[(12., 4.), (4., 12.)]),
            Self::ChevronDown => pen.line(&[(4., 6.), (8., 10.), (12., 6.)]),
            Self::ChevronRight => pen.line(&[(6., 4.), (10., 8.), (6., 12.)]),
            Self::ArrowRight => {
                pen.line(&[(2.5, 8.), (13., 8.)]).line(&[(9., 4.), (13., 8.), (9., 12.)])
            }
            Self::ArrowUp => {
                pen.line(&[(8., 13.5), (8., 3.)]).line(&[(4., 7.), (8., 3.), (12., 7.)])
            }
            Self::HalfCircle => pen.ring().left_half(),
            Self::Barred => pen.ring().line(&[(3.4, 3.4), (12.6, 12.6)]),
            Self::Parallel => pen.line(&[(6., 3.), (6., 13.)]).line(&[(10., 3.), (10., 13.)]),
            Self::Hourglass => pen.outline(&[(4., 2.5), (12., 2.5), (4., 13.5), (12., 13.5)]),
            Self::Question => {
                let hook = [(5., 5.5), (5.7, 3.5), (8., 2.5), (10.3, 3.4), (11., 5.3), (10.2, 7.)];
                pen.line(&hook).line(&[(10.2, 7.), (8., 8.6), (8., 10.3)]).dot((8., 13.2), 1.1)
            }
            Self::Warning => pen
                .outline(&[(8., 2.), (14.5, 13.5), (1.5, 13.5)])
                .line(&[(8., 6.2), (8., 9.4)])
                .dot((8., 11.3), 0.8),
            Self::Error => {
                pen.ring().line(&[(5.5, 5.5), (10.5, 10.5)]).line(&[(10.5, 5.5), (5.5, 10.5)])
            }
            Self::Information => pen.ring().line(&[(8., 7.2), (8., 11.5)]).dot((8., 5.), 0.9),
        };
    }
}

struct Pen<'a> {
    painter: &'a Painter,
    centre: Pos2,
    scale: f32,
    color: Color32,
}

impl Pen<'_> {
    fn at(&self, (x, y): (f32, f32)) -> Pos2 {
        self.centre + vec2(x - 8.0, y - 8.0) * self.scale
    }

    fn stroke(&self) -> Stroke {
        Stroke::new((1.3 * self.scale).max(1.2), self.color)
    }

    fn add(&self, shape: Shape) -> &Self {
        self.painter.add(shape);
        self
    }

    fn line(&self, points: &[(f32, f32)]) -> &Self {
        self.add(Shape::line(points.iter().map(|&it| self.at(it)).collect(), self.stroke()))
    }

    fn outline(&self, points: &[(f32, f32)]) -> &Self {
        self.add(Shape::closed_line(points.iter().map(|&it| self.at(it)).collect(), self.stroke()))
    }

    fn dot(&self, centre: (f32, f32), radius: f32) -> &Self {
        self.add(Shape::circle_filled(self.at(centre), radius * self.scale, self.color))
    }

    fn ring(&self) -> &Self {
        self.add(Shape::circle_stroke(self.centre, 6.2 * self.scale, self.stroke()))
    }

    fn rounded_box(&self) -> &Self {
        let rect = Rect::from_min_max(self.at((1., 3.)), self.at((15., 13.)));
        self.add(Shape::rect_stroke(rect, 3.0 * self.scale, self.stroke(), StrokeKind::Middle))
    }

    /// With two lines from it, up or down to `y`.
    fn bar(&self, y: f32) -> &Self {
        let rect = Rect::from_min_max(self.at((1.5, 6.7)), self.at((14.5, 9.3)));
        self.line(&[(4.5, 8.), (4.5, y)]).line(&[(11.5, 8.), (11.5, y)]);
        self.add(Shape::rect_filled(rect, self.scale, self.color))
    }

    /// A small ring on a border.
    fn point(&self) -> &Self {
        self.line(&[(8., 0.5), (8., 4.)]).line(&[(8., 12.), (8., 15.5)]);
        self.add(Shape::circle_stroke(self.centre, 4.0 * self.scale, self.stroke()))
    }

    fn letter_h(&self, middle: f32) -> &Self {
        let (left, right) = (middle - 2.0, middle + 2.0);
        self.line(&[(left, 5.), (left, 11.)])
            .line(&[(right, 5.), (right, 11.)])
            .line(&[(left, 8.), (right, 8.)])
    }

    fn left_half(&self) -> &Self {
        let angles = (0..=12u8).map(|step| std::f32::consts::PI * (0.5 + f32::from(step) / 12.0));
        let points = angles.map(|it| self.centre + egui::Vec2::angled(it) * 6.2 * self.scale);
        self.add(Shape::convex_polygon(points.collect(), self.color, Stroke::NONE))
    }
}
