//! One cell: what an event does in a state, or in all the states of a folded one.

use egui::{FontId, Rect, Response, RichText, Stroke, StrokeKind, Ui, vec2};
use harelkit_model::chart::{Decision, Transition, VertexId};
use harelkit_model::matrix::{CellStatus, Combination, Reaction, Suspect};
use harelkit_model::{Chart, Element};

use super::geometry::WITH_TEXT;
use super::look::{self, Look};
use super::table::{BY_URGENCY, Spot, Table};
use super::view::View;
use crate::editor::widgets;
use crate::editor::widgets::theme::{self, Theme};
use crate::editor::workspace::OpenDocument;

const LINE_HEIGHT: f32 = 14.0;

pub(super) struct Cell<'a> {
    table: &'a Table,
    chart: &'a Chart,
    spot: Spot,
    state: VertexId,
    is_folded: bool,
    /// `None` in a row without an event.
    row: Option<usize>,
    column: usize,
    /// `None` for an empty cell of such a row.
    status: Option<CellStatus>,
    suspect: Option<&'a Suspect>,
    /// Empty for a folded cell.
    reaction: Reaction,
}

impl<'a> Cell<'a> {
    pub(super) fn new(table: &'a Table, spot: Spot) -> Self {
        let (chart, lane, row) =
            (&*table.chart, &table.lanes[spot.lane], table.rows.get(spot.event).copied());
        let (state, is_folded, column) = (lane.state, lane.is_folded, lane.columns.start);
        let reaction = match (row, table.eventless_at(spot.event)) {
            (Some(row), _) if !is_folded => table.matrix.reaction(chart, row, column),
            (_, Some(row)) if !is_folded => Reaction {
                transitions: table.matrix.eventless_transitions(chart, row, column),
                refusal: None,
            },
            _ => Reaction::default(),
        };
        let suspect = table.suspect_at(spot).map(|it| &table.gaps.suspects[it]);
        Self {
            table,
            chart,
            spot,
            state,
            is_folded,
            row,
            column,
            status: table.status(spot),
            suspect,
            reaction,
        }
    }

    pub(super) fn paint(&self, ui: &Ui, response: &Response, view: &View, open: &OpenDocument) {
        let (theme, rect) = (Theme::of(ui), response.rect);
        let look = self
            .suspect
            .map(|_| Look::of_suspect(theme))
            .or(self.status.map(|it| Look::of(it, theme)));
        let (painter, inside) = (ui.painter(), rect.shrink(0.5));
        let fill = look.as_ref().map(|it| it.fill).unwrap_or_default();
        painter.rect_filled(inside, 0, widgets::hover_fill(ui, response).blend(fill));
        if let Some(row) = self.row {
            super::simulation::light_cell(
                ui,
                rect,
                open,
                self.chart,
                (self.state, self.table.matrix.events()[row]),
            );
        }
        if view.contains(self.spot) && view.cursor != view.anchor {
            painter.rect_filled(inside, 0, theme.accent_wash);
        }
        let is_selected =
            |it: Element| matches!(it, Element::Arrow(_)) && open.selection.contains(it);
        if view.has_cursor && view.cursor == self.spot {
            let has_focus = ui.memory(|memory| memory.has_focus(super::view::grid_id()));
            let color = if has_focus || view.is_typing() { theme.accent } else { theme.muted };
            painter.rect_stroke(inside, 2, Stroke::new(2.0, color), StrokeKind::Inside);
        } else if self.transitions().any(|it| is_selected(it.element)) {
            painter.rect_stroke(inside, 2, Stroke::new(1.0, theme.accent), StrokeKind::Inside);
        }
        let Some(look) = look else { return };
        if rect.width() < WITH_TEXT.x || rect.height() < WITH_TEXT.y {
            return look.icon.paint(painter, rect.center(), 11.0, look.color);
        }
        look.icon.paint(painter, rect.left_center() + vec2(14.0, 0.0), 13.0, look.color);
        self.paint_text(ui, rect.with_min_x(rect.left() + 25.0));
    }

    pub(super) fn title(&self) -> String {
        let (event, state) = (self.table.row_title(self.spot.event), self.chart.path(self.state));
        let status = match self.status {
            None => "none".to_owned(),
            Some(_) if self.is_folded && self.row.is_some() => self.counts().join(", "),
            Some(status) => look::name(status),
        };
        let number = self
            .table
            .gaps
            .titles
            .number(self.state)
            .map(|it| format!(" #{it}"))
            .unwrap_or_default();
        format!("{event} in {state}{number}: {status}")
    }

    pub(super) fn combination(&self) -> Option<&'a Combination> {
        self.table.matrix.combination(self.row?, self.column).filter(|_| !self.is_folded)
    }

    fn counts(&self) -> Vec<String> {
        let count = |status: CellStatus| {
            let number = self.table.statuses(self.spot).filter(|&it| it == status).count();
            (number > 0).then(|| format!("{number} {}", look::name(status)))
        };
        BY_URGENCY.into_iter().filter_map(count).collect()
    }

    /// Where the event leads, above the guard and actions on the way; or a line for each case.
    fn lines(&self) -> [String; 2] {
        if let ([first, others @ ..], true) = (&self.counts()[..], self.is_folded) {
            return [first.clone(), others.join(", ")];
        }
        if let Some(suspect) = self.suspect {
            let target = suspect.target.map_or("stays".to_owned(), |it| self.chart.target_name(it));
            return [format!("{target}?"), "probably forgotten".to_owned()];
        }
        let target = |it: &Transition| {
            it.targets.first().map_or("stays".to_owned(), |&it| self.chart.target_name(it))
        };
        let source =
            self.transitions().next().map(|it| it.source).or(self.reaction.refusal.map(|it| it.0));
        let origin = self.scope().map(|it| format!("only in {}", self.chart[it].name));
        let origin = origin.or_else(|| self.origin(source?)).unwrap_or_default();
        let join = |parts: &[String], between| {
            parts.iter().filter(|it| !it.is_empty()).cloned().collect::<Vec<_>>().join(between)
        };
        let whole = |it: &Transition| join(&[target(it), detail(it)], " ");
        match (&self.transitions().collect::<Vec<_>>()[..], self.reaction.refusal) {
            ([], _) => [String::new(), origin],
            ([only], Some((state, _))) if !only.guard.always_holds() => {
                let event = self.row.map(|it| self.table.matrix.events()[it]);
                let word = match event.and_then(|it| self.chart[state].decision(it)) {
                    Some(Decision::Forbid) => "forbidden",
                    Some(Decision::Defer) => "deferred",
                    _ => "ignored",
                };
                [whole(only), format!("else {word}")]
            }
            ([only], _) => [target(only), join(&[origin, detail(only)], " · ")],
            ([first, second], _) => [whole(first), whole(second)],
            ([first, others @ ..], _) => [whole(first), format!("and {} more", others.len())],
        }
    }

    fn paint_text(&self, ui: &Ui, rect: Rect) {
        let theme = Theme::of(ui);
        let color =
            if self.status == Some(CellStatus::Inherited) { theme.muted } else { theme.text };
        let [mut first, mut second] = self.lines();
        if rect.height() < 2.0 * LINE_HEIGHT + 2.0 && !first.is_empty() {
            first = format!("{first}   {}", std::mem::take(&mut second));
        }
        let lines = [(first, theme::SMALL_TEXT, color), (second, 11.0, theme.muted)];
        let lines = lines.iter().filter(|line| !line.0.is_empty());
        let mut at =
            rect.left_center() - vec2(0.0, LINE_HEIGHT * lines.clone().count() as f32 / 2.0);
        for &(ref text, size, color) in lines {
            let font = FontId::proportional(size);
            let text = widgets::one_line(ui.painter(), text, font, color, rect.width() - 3.0);
            ui.painter().galley(at, text, color);
            at.y += LINE_HEIGHT;
        }
    }

    fn transitions(&self) -> impl Iterator<Item = &'a Transition> {
        self.reaction.transitions.iter().map(|&id| &self.chart[id])
    }

    /// The state whose `only here` line decides the cell.
    fn scope(&self) -> Option<VertexId> {
        let (state, _) = self.reaction.refusal.filter(|_| self.reaction.transitions.is_empty())?;
        self.chart.scope_behind(state, self.table.matrix.events()[self.row?])
    }

    fn origin(&self, source: VertexId) -> Option<String> {
        let state = self.chart.shown_as(source).filter(|&it| it != self.state)?;
        Some(format!("from {}", self.chart[state].name))
    }

    /// All that the cell has no room for, a line at a time.
    pub(super) fn explanation(&self) -> Vec<String> {
        let reason = self.suspect.map(|it| format!("probably forgotten: {}", it.reason));
        if let Some(reason) = reason.or(self.combination().map(|it| it.words(self.chart))) {
            return vec![widgets::plain_sentence(&reason)];
        }
        if let Some(group) = self.scope() {
            return vec![format!("The event concerns only {}.", self.chart[group].name)];
        }
        if self.is_folded {
            return vec![format!("An edit here goes to {} itself.", self.chart[self.state].name)];
        }
        let origin = |source| self.origin(source).map(|it| format!(" ({it})")).unwrap_or_default();
        let effects = self.reaction.transitions.iter();
        let mut lines: Vec<String> =
            effects.map(|&id| self.chart.effect(id) + &origin(self.chart[id].source)).collect();
        let declared = self.reaction.refusal.map(|(state, _)| origin(state)).unwrap_or_default();
        let (Some(row), Some(status)) = (self.row, self.status) else { return lines };
        match self.table.matrix.missing_case(self.chart, row, self.column) {
            Some(case) => lines.push(widgets::plain_sentence(&format!("nothing applies {case}"))),
            None if status == CellStatus::Handled => {}
            None => lines.push(format!("{}{declared}.", status.meaning())),
        }
        lines
    }

    pub(super) fn explain(&self, ui: &mut Ui) {
        ui.label(RichText::new(self.title()).font(theme::strong(theme::TEXT)));
        for line in self.explanation() {
            ui.label(line);
        }
    }

    /// What decides the cell, or the state in which nothing does.
    pub(super) fn elements(&self) -> Vec<Element> {
        let state = self.scope().or(self.reaction.refusal.map(|it| it.0)).unwrap_or(self.state);
        let carriers: Vec<Element> = self.transitions().map(|it| it.element).collect();
        if carriers.is_empty() {
            self.chart[state].node.map(Element::from).into_iter().collect()
        } else {
            carriers
        }
    }
}

fn detail(transition: &Transition) -> String {
    let parts = transition.guard.parts.iter().map(|part| part.0.as_str());
    let guard = parts.filter(|text| !text.is_empty()).collect::<Vec<_>>().join(", ");
    match (guard.as_str(), transition.action_text.as_str()) {
        ("", "") => String::new(),
        ("", actions) => format!("/ {actions}"),
        (guard, "") => format!("[{guard}]"),
        (guard, actions) => format!("[{guard}] / {actions}"),
    }
}
