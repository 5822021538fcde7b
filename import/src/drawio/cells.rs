//! The cells of a page, each after its parent, and with places that are measured from the page's corner.

use std::collections::HashMap;

use harelkit_model::{ArrowId, Diagnostic, Element, NodeId, codes, limits};
use kurbo::{Point, Rect, Size, Vec2};

use super::look::Style;
use crate::{html, size_precheck, xml};

pub(super) struct Page {
    /// From 1.
    pub(super) number: usize,
    pub(super) name: String,
    /// Without the root, the layers, and what is hidden.
    pub(super) cells: Vec<Cell>,
    /// How many cells are hidden, or hang on no layer.
    pub(super) unseen: usize,
}

#[derive(Default)]
pub(super) struct Cell {
    /// With a prefix on all pages but the first.
    pub(super) id: String,
    /// Without markup. A rule is a line of dashes.
    pub(super) text: String,
    pub(super) style: Style,
    pub(super) is_edge: bool,
    /// Indices of cells, as are `children` and `ends`.
    pub(super) parent: Option<usize>,
    pub(super) children: Vec<usize>,
    pub(super) bounds: Rect,
    /// Of a collapsed one.
    pub(super) open_size: Option<Size>,
    pub(super) ends: [Option<usize>; 2],
    /// Where an edge starts and ends if it is not attached.
    pub(super) end_points: [Option<Point>; 2],
    pub(super) points: Vec<Point>,
    /// Of a label: along its edge from -1 to 1, and across it. `shift` comes on top.
    pub(super) position: Vec2,
    pub(super) shift: Vec2,
    /// Where it stands in the file, unless it is packed.
    pub(super) offset: Option<usize>,
}

fn number(element: xml::Element<'_>, name: &str) -> f64 {
    let value = element.attribute(name).and_then(|it| it.trim().parse::<f64>().ok());
    value.filter(|it| it.abs() <= limits::COORDINATE / 1e3).unwrap_or(0.0)
}

fn vector(element: xml::Element<'_>) -> Vec2 {
    Vec2::new(number(element, "x"), number(element, "y"))
}

fn size(element: xml::Element<'_>) -> Size {
    Size::new(number(element, "width").max(1.0), number(element, "height").max(1.0))
}

/// An `mxCell`, and the element that has its id: a wrapper, or else itself.
#[derive(Clone, Copy)]
struct Written<'a> {
    outer: xml::Element<'a>,
    cell: xml::Element<'a>,
}

impl Page {
    pub(super) fn read(
        model: xml::Element<'_>,
        number: usize,
        name: String,
        is_plain: bool,
    ) -> Result<Self, Diagnostic> {
        let elements = model.child("root").into_iter().flat_map(|it| it.children());
        let cell_of = |outer| {
            Some(Written {
                outer,
                cell: Some(outer).filter(|it| it.name() == "mxCell").or(outer.child("mxCell"))?,
            })
        };
        let written: Vec<Written<'_>> = elements.filter_map(cell_of).collect();
        let (mut by_id, mut children) = (HashMap::new(), HashMap::<_, Vec<_>>::new());
        for (index, it) in written.iter().enumerate() {
            let id = it.outer.attribute("id").unwrap_or_default();
            if by_id.insert(id, index).is_some() || id.is_empty() {
                let fault = if id.is_empty() {
                    "a cell without an id".to_owned()
                } else {
                    format!("two cells with the id `{id}`")
                };
                return Err(Diagnostic::error(
                    codes::STRUCTURE,
                    format!("the page `{name}` has {fault}"),
                ));
            }
            children.entry(it.cell.attribute("parent")).or_default().push(index);
        }
        let inside = |id| children.get(&id).into_iter().flatten().rev();
        let mut pending: Vec<(usize, Option<usize>, usize)> =
            inside(None).map(|&it| (it, None, 0)).collect();
        let (mut cells, mut positions) = (Vec::<Cell>::new(), HashMap::new());
        let is_drawn = |it: &Written<'_>| {
            ["vertex", "edge"].iter().any(|flag| it.cell.attribute(flag) == Some("1"))
        };
        while let Some((index, mut parent, depth)) = pending.pop() {
            let it = written[index];
            if depth > limits::NESTING {
                return Err(size_precheck::too_deep());
            } else if it.cell.attribute("visible") == Some("0") {
                continue;
            } else if is_drawn(&it) {
                let mut cell = Cell::read(it, parent.map(|it| &cells[it]));
                cell.id
                    .insert_str(0, &if number > 1 { format!("{number}:") } else { String::new() });
                (cell.parent, cell.offset) = (parent, is_plain.then(|| it.outer.span().start));
                let position = cells.len();
                parent
                    .replace(position)
                    .into_iter()
                    .for_each(|it| cells[it].children.push(position));
                positions.insert(index, position);
                cells.push(cell);
            }
            pending.extend(inside(it.outer.attribute("id")).map(|&it| (it, parent, depth + 1)));
        }
        for (&index, &position) in &positions {
            let end =
                |name| positions.get(by_id.get(written[index].cell.attribute(name)?)?).copied();
            cells[position].ends = ["source", "target"].map(end);
        }
        let unseen = written.iter().filter(|it| is_drawn(it)).count() - cells.len();
        Ok(Self { number, name, cells, unseen })
    }

    /// The box around its shapes and the points of its edges.
    pub(super) fn extent(&self) -> Option<Rect> {
        let shapes =
            self.cells.iter().filter(|it| !it.is_edge && it.parent.is_none()).map(|it| it.bounds);
        let points =
            self.cells.iter().flat_map(|it| &it.points).map(|&it| Rect::from_points(it, it));
        shapes.chain(points).reduce(|all, it| all.union(it))
    }

    pub(super) fn shift(&mut self, by: Vec2) {
        for cell in &mut self.cells {
            cell.bounds = cell.bounds + by;
            cell.points
                .iter_mut()
                .chain(cell.end_points.iter_mut().flatten())
                .for_each(|it| *it += by);
        }
    }
}

impl Cell {
    fn read(Written { outer, cell }: Written<'_>, parent: Option<&Self>) -> Self {
        let style = Style::new(cell.attribute("style").unwrap_or_default());
        let value = outer.attribute("label").or(cell.attribute("value")).unwrap_or_default();
        let text = match style.has("html") || style.get("whiteSpace") == Some("wrap") {
            true => html::to_text(
                &value
                    .replace('\n', if style.get("nl2Br") == Some("0") { " " } else { "<br>" })
                    .replace("<hr", "<p>---</p><hr"),
            ),
            false => value.replace('\u{a0}', " "),
        };
        let id = outer.attribute("id").unwrap_or_default().to_owned();
        let mut read = Self {
            id,
            text,
            style,
            is_edge: cell.attribute("edge") == Some("1"),
            ..Self::default()
        };
        let Some(geometry) = cell.child("mxGeometry") else { return read };
        let around = parent.map_or(Rect::ZERO, |it| it.bounds);
        let part = |name| geometry.children().find(|it| it.attribute("as") == Some(name));
        let point = |it| around.origin() + vector(it);
        read.shift = part("offset").map(vector).unwrap_or_default();
        read.points = part("points").into_iter().flat_map(|it| it.children()).map(point).collect();
        read.end_points = ["sourcePoint", "targetPoint"].map(|it| part(it).map(point));
        let is_relative = geometry.attribute("relative") == Some("1");
        let mut corner = vector(geometry);
        if is_relative {
            read.position = corner;
            corner = Vec2::new(
                corner.x.clamp(-9.0, 9.0) * around.width(),
                corner.y.clamp(-9.0, 9.0) * around.height(),
            ) + read.shift;
        }
        read.bounds = Rect::from_origin_size(around.origin() + corner, size(geometry));
        read.open_size =
            part("alternateBounds").filter(|_| cell.attribute("collapsed") == Some("1")).map(size);
        read
    }

    pub(super) fn element(&self) -> Element {
        if self.is_edge { ArrowId::new(&self.id).into() } else { NodeId::new(&self.id).into() }
    }

    pub(super) fn marks_statesmith(&self) -> bool {
        let text = self.text.trim_start();
        ["$statemachine", "$initial_state"]
            .iter()
            .any(|it| text.get(..it.len()).is_some_and(|start| start.eq_ignore_ascii_case(it)))
    }
}
