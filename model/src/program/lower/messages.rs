//! Events with parameters. They are passed and queued as messages, by value. Before a message is
//! dispatched, its parameters are stored in fields, from which guards and actions read them.

use super::Lowering;
use super::terms::{EVENT, native, read, store};
use crate::chart::{DataType, EventId, Trigger, VariableId, VertexKind};
use crate::expression::Expression;
use crate::program::{
    Block, Constant, Expr, FieldId, Kind, Local, Name, Native, Place, Purpose, Stmt,
};

impl Lowering<'_> {
    /// The local `event`, as the host sends it and the queue holds it.
    pub(super) fn event(&self) -> Local {
        if self.chart.has_parameters() { Local { kind: Kind::Message, ..EVENT } } else { EVENT }
    }

    pub(super) fn message(&self, event: EventId, arguments: Vec<Expr>) -> Expr {
        match self.event().kind {
            Kind::Message => Expr::Message(event, arguments),
            _ => Constant::Event(event).into(),
        }
    }

    pub(super) fn queue_message(
        &mut self,
        event: EventId,
        values: &[Expression],
        queue: fn(&mut Self, Expr) -> Stmt,
    ) -> Stmt {
        let chart = self.chart;
        let kinds = chart.parameters(event).iter().map(|&it| chart.type_of(it));
        self.with_arguments(&format!("queue {}", chart[event]), values, kinds, |this, arguments| {
            queue(this, this.message(event, arguments))
        })
    }

    /// The field of a parameter. It outlasts its step if a choice that reads it can wait.
    pub(super) fn parameter(&mut self, id: VariableId, kind: Kind) -> Place {
        if let Some(&field) = self.program.parameters.get(&id) {
            return Place::Field(field);
        }
        let chart = self.chart;
        let can_wait = chart.vertices().any(|(junction, vertex)| {
            let mut ways_on = chart.candidates(junction, Trigger::Automatic);
            vertex.kind == VertexKind::Junction && !ways_on.any(|it| chart[it].guard.always_holds())
        });
        let mut name = Name { words: format!("event {}", chart[id].name), state: None };
        if self.fields.contains_key(&name) {
            name.words += &format!(" {}", id.index());
        }
        let field = self.field_id(
            name,
            kind,
            None,
            if can_wait { Purpose::Persistent } else { Purpose::Scratch },
        );
        self.program.parameters.insert(id, field);
        Place::Field(field)
    }

    /// Whether a value may own something of the host's, which it must not keep alive when it is done.
    pub(super) fn holds_host_value(&self, kind: Kind) -> bool {
        let chart = self.chart;
        match kind {
            Kind::Value(kind) => matches!(self.options.held(kind), DataType::Host(_)),
            Kind::Message => {
                let mut parameters = chart.events().flat_map(|it| chart.parameters(it.0));
                parameters.any(|&it| self.holds_host_value(Kind::Value(chart.type_of(it))))
            }
            _ => false,
        }
    }

    /// Reads a place, and leaves its value there.
    pub(super) fn copy(&self, kind: Kind, place: &Place) -> Expr {
        if self.holds_host_value(kind) { native(Native::Copy, [read(place)]) } else { read(place) }
    }

    pub(super) fn release(&self, kind: Kind, place: &Place) -> Option<Stmt> {
        self.holds_host_value(kind).then(|| store(place, kind.zero().into()))
    }

    /// For the end of a step: the parameters and temporaries.
    pub(super) fn release_scratch(&self) -> Block {
        let fields = self.program.fields.iter().enumerate();
        let scratch = fields.filter(|it| it.1.purpose == Purpose::Scratch && it.1.length.is_none());
        scratch
            .filter_map(|(index, it)| self.release(it.kind, &Place::Field(FieldId(index))))
            .collect()
    }
}
