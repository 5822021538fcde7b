//! Paints thousands of elements at once as one mesh of boxes and lines, without any detail.

use egui::{Color32, Mesh, Pos2};
use harelkit_diagram::{Scene, Silhouette};
use harelkit_model::Element;

use crate::editor::widgets::theme::color;
use crate::editor::workspace::Camera;

/// On the screen: a line's bends that are nearer than this to the last are skipped.
const SHORTEST_PIECE: f32 = 5.0;
/// On the screen: from the middle of a line to where it has faded out.
const HALF_WIDTH: f32 = 0.9;

pub(super) fn mesh(scene: &Scene, camera: &Camera) -> Mesh {
    let mut mesh = Mesh::default();
    mesh.reserve_vertices(1 << 16);
    mesh.reserve_triangles(1 << 16);
    for silhouette in scene.silhouettes_in(camera.visible()) {
        match silhouette {
            Silhouette::Box { bounds, fill, border } => {
                let rect = camera.project_rect(bounds);
                let outer = egui::Rect::from_min_size(
                    rect.min.round(),
                    rect.size().round().max(egui::Vec2::splat(1.0)),
                );
                mesh.add_colored_rect(outer, color(border).lerp_to_gamma(color(fill), 0.35));
                if outer.size().min_elem() > 2.0 {
                    mesh.add_colored_rect(outer.shrink(1.0), color(fill));
                }
            }
            Silhouette::Line { points, color: ink } => {
                add_track(&mut mesh, points, camera, color(ink).gamma_multiply_u8(150));
            }
        }
    }
    mesh
}

/// Marks elements: a wash over a node, a frame around a group, and an arrow's line.
pub(super) fn highlight(
    scene: &Scene,
    camera: &Camera,
    elements: &[Element],
    ink: Color32,
) -> Mesh {
    let mut mesh = Mesh::default();
    for &element in elements {
        match element {
            Element::Node(id) => {
                let Some(shown) = scene.node(id) else { continue };
                let rect = camera.project_rect(shown.bounds);
                if shown.is_open {
                    let corners = [
                        rect.left_top(),
                        rect.right_top(),
                        rect.right_bottom(),
                        rect.left_bottom(),
                    ];
                    for side in 0..4 {
                        add_line(&mut mesh, corners[side], corners[(side + 1) % 4], ink);
                    }
                } else {
                    mesh.add_colored_rect(rect.expand(0.5), ink.gamma_multiply_u8(90));
                }
            }
            Element::Arrow(id) => {
                let Some(shown) = scene.arrow(id) else { continue };
                add_track(&mut mesh, shown.track.points(), camera, ink);
            }
        }
    }
    mesh
}

fn add_track(mesh: &mut Mesh, points: &[kurbo::Point], camera: &Camera, ink: Color32) {
    let mut last = camera.project(points[0]);
    for (index, &point) in points.iter().enumerate().skip(1) {
        let next = camera.project(point);
        if index + 1 == points.len() || last.distance_sq(next) >= SHORTEST_PIECE * SHORTEST_PIECE {
            add_line(mesh, last, next, ink);
            last = next;
        }
    }
}

fn add_line(mesh: &mut Mesh, from: Pos2, to: Pos2, ink: Color32) {
    let side = (to - from).normalized().rot90() * HALF_WIDTH;
    let first = mesh.vertices.len() as u32;
    for end in [from, to] {
        mesh.colored_vertex(end - side, Color32::TRANSPARENT);
        mesh.colored_vertex(end, ink);
        mesh.colored_vertex(end + side, Color32::TRANSPARENT);
    }
    mesh.indices.extend([0, 1, 3, 1, 3, 4, 1, 2, 4, 2, 4, 5].map(|corner| first + corner));
}
