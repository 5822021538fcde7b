//! Marks each node and label that has an error or a warning, and shows the message on hover.

use std::collections::HashMap;
use std::sync::Arc;

use egui::{Id, Painter, Pos2, Rect, Role, Sense, Ui, Vec2, WidgetInfo, vec2};
use harelkit_diagram::Scene;
use harelkit_model::{Diagnostic, Document, Element, NodeId, Severity};

use crate::editor::widgets;
use crate::editor::widgets::theme::Theme;
use crate::editor::workspace::OpenDocument;

const RADIUS: f32 = 9.0;
/// With more in view, or from further away, they are plain dots without a tooltip.
const MAX_IN_FULL: usize = 150;
const SMALLEST_ZOOM_IN_FULL: f64 = 0.35;
/// From further away, dots would hide the drawing.
const SMALLEST_ZOOM: f64 = 0.1;
const MAX_EXPLAINED: usize = 5;

/// Positions in the list of problems, and so the worst first. Folding changes nothing here.
struct Index {
    problems: Arc<Vec<Diagnostic>>,
    on: HashMap<Element, Vec<usize>>,
    /// The problems of each node and of all inside it.
    within: HashMap<NodeId, Vec<usize>>,
}

impl Index {
    fn new(document: &Document, problems: Arc<Vec<Diagnostic>>) -> Self {
        let (mut on, mut within) = (HashMap::<_, Vec<_>>::new(), HashMap::<_, Vec<_>>::new());
        for (position, problem) in problems.iter().enumerate() {
            let element = problem.place.element.filter(|&it| document.contains(it));
            let Some(element) = element.filter(|_| problem.severity < Severity::Note) else {
                continue;
            };
            on.entry(element).or_default().push(position);
            let holders: Vec<NodeId> = match element {
                Element::Node(id) => document.ancestors(id).map(|it| it.id).chain([id]).collect(),
                Element::Arrow(id) => {
                    let (source, target) = (document[id].source, document[id].target);
                    let around = document.ancestors(source).map(|it| it.id).chain([source]);
                    around
                        .filter(|&it| source != target || it != source)
                        .filter(|&it| document.is_within(target, it))
                        .collect()
                }
            };
            holders.into_iter().for_each(|it| within.entry(it).or_default().push(position));
        }
        Self { problems, on, within }
    }

    /// Kept in egui's memory for as long as the problems are the same.
    fn current(ui: &Ui, open: &OpenDocument) -> Arc<Self> {
        let (id, problems) = (Id::unique("badges"), open.problems());
        let held = ui.data(|data| data.get_temp::<Arc<Self>>(id));
        held.filter(|it| Arc::ptr_eq(&it.problems, &problems)).unwrap_or_else(|| {
            let index = Arc::new(Self::new(open.document(), problems));
            ui.data_mut(|data| data.insert_temp(id, Arc::clone(&index)));
            index
        })
    }

    fn shown_on(&self, scene: &Scene, element: Element) -> Option<&[usize]> {
        let positions = match element {
            Element::Node(id) if scene.node(id)?.fold_mark.is_some() => self.within.get(&id),
            _ => self.on.get(&element),
        };
        positions.map(Vec::as_slice)
    }
}

pub(super) fn show(ui: &Ui, painter: &Painter, open: &OpenDocument, theme: &Theme) {
    let index = Index::current(ui, open);
    if index.on.is_empty() || open.camera.zoom() < SMALLEST_ZOOM {
        return;
    }
    let scene = open.scene();
    let elements = scene.items_in(open.camera.visible()).map(|item| item.element);
    let badges: HashMap<Element, &[usize]> =
        elements.filter_map(|it| Some((it, index.shown_on(&scene, it)?))).collect();
    let is_full = badges.len() <= MAX_IN_FULL && open.camera.zoom() >= SMALLEST_ZOOM_IN_FULL;
    let mut placed: Vec<_> = badges
        .into_iter()
        .filter_map(|(element, list)| Some((anchor(&scene, open, element)?, element, list)))
        .collect();
    // Those that overlap must not change places from frame to frame.
    placed.sort_by(|one, other| other.2[0].cmp(&one.2[0]).then(one.0.x.total_cmp(&other.0.x)));
    let radius = (open.camera.zoom() as f32 * 11.0).min(RADIUS);
    for (centre, element, list) in placed {
        let worst = &index.problems[list[0]];
        let (icon, color) = widgets::problem::symbol(worst.severity, theme);
        if !is_full {
            painter.circle_filled(centre, 3.0, color);
            continue;
        }
        painter.circle_filled(centre, radius, color);
        if radius > 6.0 {
            icon.paint(painter, centre - vec2(0.0, 0.5), radius * 4.0 / 3.0, theme.surface);
        }
        let area = Rect::from_center_size(centre, Vec2::splat(2.0 * RADIUS));
        let response = ui.interact(area, Id::unique(("badge", element)), Sense::hover());
        let name = || format!("Badge: {}", worst.message);
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, name()));
        response.on_hover_ui(|ui| explain(ui, &index.problems, list));
    }
}

/// A node's upper right corner, the end of a label, or beside the middle of a bare arrow.
fn anchor(scene: &Scene, open: &OpenDocument, element: Element) -> Option<Pos2> {
    Some(match element {
        Element::Node(id) => {
            let bounds = open.camera.project_rect(scene.node(id)?.bounds);
            // Clear of the handle in the corner, and of a small node altogether.
            bounds.right_top()
                + if bounds.width() > 60.0 { vec2(-18.0, -2.0) } else { vec2(4.0, -4.0) }
        }
        Element::Arrow(id) => match scene.arrow(id)? {
            arrow if arrow.label.bounds.width() > 0.0 => {
                open.camera.project_rect(arrow.label.bounds).right_top() + vec2(RADIUS, 0.0)
            }
            arrow => open.camera.project(arrow.track.at(0.5).0) + vec2(RADIUS, -RADIUS),
        },
    })
}

fn explain(ui: &mut Ui, all: &[Diagnostic], positions: &[usize]) {
    ui.set_max_width(380.0);
    for &position in positions.iter().take(MAX_EXPLAINED) {
        ui.label(widgets::problem::sentence(&all[position].message, Theme::of(ui)));
    }
    if positions.len() > MAX_EXPLAINED {
        ui.weak(format!("and {} more", positions.len() - MAX_EXPLAINED));
    }
}
