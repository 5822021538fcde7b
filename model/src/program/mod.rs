//! A chart lowered to plain procedures: switch on a state, test a guard, call a hook, assign.
//!
//! Exit and entry sequences, the event queue and the bodies of the public methods are worked out
//! here, once. Whoever prints a program needs to know the syntax of a language, and nothing of
//! statecharts.
//!
//! The active states are held in one field for the machine and one for each region, each with the
//! innermost active vertex. Vertices are numbered before their descendants, so "is inside" is a
//! test for a range. The root stands for "none".

mod code;
mod lower;
mod options;
mod simplify;

pub use code::{Block, Constant, Expr, Kind, Local, Native, Place, Stmt};
pub use options::{Conventions, DataPassing, ErrorReporting, Interface, Numbers, Options};

use std::collections::HashMap;

use crate::Chart;
use crate::chart::{HookId, VariableId, VertexId};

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
    pub purpose: Purpose,
    /// One that is not need not be declared.
    pub is_used: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// It matters between steps, and so belongs in a snapshot.
    Persistent,
    /// It matters only within one step.
    Scratch,
    /// It holds the event queue, the busy flag or the step's error. An index among these fits a byte.
    Runtime,
}

/// Who calls a procedure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    /// The host. Each language gives it a signature, or leaves it out.
    Method,
    /// A method, to run one step. It is never inlined, so that a hook's exception can be caught
    /// around the one call.
    Step,
    /// The language's own declarations, by its name.
    Named,
    /// Only other procedures.
    #[default]
    Private,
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
    pub role: Role,
    /// Whether it, or anything that it calls, calls a hook.
    pub calls_hooks: bool,
    /// Whether it is part of an expression, and so changes nothing but the fault that is kept.
    pub is_pure: bool,
    pub frequency: Frequency,
}

/// These procedures are not private. Each exists only where the machine and its interface need it.
///
/// | role | names |
/// |---|---|
/// | method | `start`, `send`, `send with`, `raise`, `raise with`, `cycle`, `tick`, `elapse`, `next timer`, `data`, `previous state`, `next state`, `error`, `error state`, `state`, `is active`, `is done`, `snapshot`, `restore` |
/// | step | `run start`, `run event`, `run cycle`, `run timers` |
/// | named | `mark event`, which makes an event present in the next cycle; `clean up`, for when a hook has thrown |
///
/// A language begins `start` by resetting the machine, and `cycle` by marking its events.
#[derive(Clone, Debug)]
pub struct Program {
    /// The values of the state type, in order: the root, all states, and the pseudostates in
    /// which the machine can wait.
    pub states: Vec<VertexId>,
    pub fields: Vec<Field>,
    pub procedures: Vec<Procedure>,
    pub has_queue: bool,
    /// Whether any state defers an event.
    pub defers: bool,
    /// Whether events can have data, and so whether [`Place::Data`] exists.
    pub has_data: bool,
    /// The field of each parameter that anything reads.
    pub parameters: HashMap<VariableId, FieldId>,
    /// With a driver: for each activity, the field that is set when its state is entered.
    pub activity_flags: Vec<FieldId>,
    /// Whether ints that a float holds exactly can give a result that it does not.
    pub outgrows_floats: bool,
    pub options: Options,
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

    pub fn fields(&self) -> impl Iterator<Item = (FieldId, &Field)> {
        self.fields.iter().enumerate().map(|(index, field)| (FieldId(index), field))
    }

    /// Whether a driver takes the place of a hook.
    pub fn is_driven(&self, chart: &Chart, hook: HookId) -> bool {
        self.options.has_driver && chart.activities().iter().any(|it| it.hooks.contains(&hook))
    }

    /// Visits every expression, and every one inside those.
    pub fn visit_expressions(&self, visit: &mut impl FnMut(&Expr)) {
        for procedure in &self.procedures {
            Stmt::visit_expressions(&procedure.body, visit);
        }
    }
}
