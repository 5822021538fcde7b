//! A chart lowered to plain procedures: switch on a state, test a guard, call a hook, assign.
//!
//! Exit and entry sequences are worked out here, once. Whoever prints a program needs to know the
//! syntax of a language, and nothing of statecharts.
//!
//! The active states are held in one field for the machine and one for each region, each with the
//! innermost active vertex. Vertices are numbered before their descendants, so "is inside" is a
//! test for a range. The root stands for "none".

mod code;
mod lower;
mod simplify;

pub use code::{Block, Constant, Expr, Kind, Local, Native, Place, Stmt};

use crate::Chart;
use crate::chart::VertexId;

/// How the host of the generated code talks to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interface {
    /// Events and hooks are declared, and both the host and hooks can ask for the active states.
    Typed,
    /// Events and hooks are looked up by their text, so an event may be unknown, and each
    /// comma-separated part of a guard is one [`Expr::Labelled`] condition. Nobody sees the states.
    /// The field `guards failed` tells that a state had transitions for an event, but none enabled.
    Keyed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    pub interface: Interface,
    /// Whether hooks may send events. A machine that raises events has a queue in any case.
    pub queue: bool,
    /// Whether the fields `previous` and `next` hold the ends of the transition that is being
    /// taken, in a machine that has entry or exit hooks.
    pub neighbours: bool,
    /// Whether each transition has a [`Stmt::Notify`].
    pub listener: bool,
    /// Whether an event may have a value that is none of the machine's, and must then be undefined.
    pub unknown_events: bool,
}

impl Options {
    pub const DEFAULT: Self = Self {
        interface: Interface::Typed,
        queue: true,
        neighbours: true,
        listener: false,
        unknown_events: false,
    };

    fn is_keyed(self) -> bool {
        self.interface == Interface::Keyed
    }
}

/// Words for an identifier, and the state whose name follows them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Name {
    pub words: String,
    pub state: Option<VertexId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FieldId(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ProcedureId(usize);

impl FieldId {
    pub fn index(self) -> usize {
        self.0
    }
}

impl ProcedureId {
    pub fn index(self) -> usize {
        self.0
    }
}

/// Storage in the machine, besides the user's variables. It starts as zero, false or none.
#[derive(Clone, Debug)]
pub struct Field {
    pub name: Name,
    pub kind: Kind,
    /// For an array.
    pub length: Option<usize>,
    /// Whether it matters between steps, and so belongs in a snapshot.
    pub is_persistent: bool,
    /// One that is not need not be declared.
    pub is_used: bool,
}

/// How often a procedure runs, for compilers that take hints.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Frequency {
    /// On the way from an event to its transition.
    Hot,
    #[default]
    Usual,
    Cold,
}

#[derive(Clone, Debug)]
pub struct Procedure {
    pub name: Name,
    pub comment: String,
    pub parameters: Vec<Local>,
    pub result: Option<Kind>,
    pub body: Block,
    /// Called by the code around the program, by its name.
    pub is_entry: bool,
    /// Whether it, or anything that it calls, calls a hook.
    pub calls_hooks: bool,
    pub frequency: Frequency,
}

/// The code around a program calls these procedures, of which all but the first two exist only
/// where the machine and its interface need them:
///
/// | name | does |
/// |---|---|
/// | `run start()` | enters the machine, whose fields are zero |
/// | `run event(event)` | runs an event to completion, and gives its outcome |
/// | `is in(state)` | whether a state is active |
/// | `current state()` | the innermost active state that is in no region |
/// | `has ended()` | whether the machine has reached its final state |
/// | `run timers(milliseconds)` | lets time pass |
/// | `mark event(event)` | makes an event present in the next cycle of a cycle machine |
/// | `run cycle()` | runs that cycle, and tells whether a transition was taken |
/// | `fail(fault)` | puts the step's first fault into the fields `error` and `error state` |
#[derive(Clone, Debug)]
pub struct Program {
    /// The values of the state type, in order: the root, all states, and the pseudostates in
    /// which the machine can wait.
    pub states: Vec<VertexId>,
    pub fields: Vec<Field>,
    pub procedures: Vec<Procedure>,
    pub has_queue: bool,
}

impl Procedure {
    /// The procedure of each call in it.
    pub fn callees(&self) -> Vec<ProcedureId> {
        let mut callees = Vec::new();
        Stmt::visit_expressions(&self.body, &mut |expression| {
            if let Expr::Call(id, _) = expression {
                callees.push(*id);
            }
        });
        callees
    }
}

impl Program {
    pub fn new(chart: &Chart, options: Options) -> Self {
        let mut program = lower::lower(chart, options);
        simplify::simplify(&mut program, options, chart.events().len());
        program
    }

    pub fn procedures(&self) -> impl Iterator<Item = (ProcedureId, &Procedure)> {
        self.procedures.iter().enumerate().map(|(index, procedure)| (ProcedureId(index), procedure))
    }

    /// Visits every expression, and every one inside those.
    pub fn visit_expressions(&self, visit: &mut impl FnMut(&Expr)) {
        for procedure in &self.procedures {
            Stmt::visit_expressions(&procedure.body, visit);
        }
    }
}
