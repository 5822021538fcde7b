//! The options for lowering: the features that a program must offer, and the conventions of its
//! target language.

use crate::chart::DataType;

/// How the host of the generated code talks to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interface {
    /// Events and hooks are declared, and both the host and hooks can ask for the active states.
    Typed,
    /// Events and hooks are looked up by their text, so an event may be unknown, and each
    /// comma-separated part of a guard is one `Expr::Labelled` condition. Nobody sees the states.
    /// The field `guards failed` tells that a state had transitions for an event, but none enabled.
    Keyed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    pub interface: Interface,
    /// Whether hooks may send events. A machine that raises events has a queue in any case.
    pub queue: bool,
    /// How many events can wait in each queue. At most 255.
    pub capacity: usize,
    /// Whether events without parameters may come with data of the host's.
    pub event_data: bool,
    /// Whether the fields `previous` and `next` hold the ends of the transition that is being
    /// taken, in a machine that has entry or exit hooks.
    pub neighbours: bool,
    /// Whether each transition has a `Stmt::Notify`.
    pub listener: bool,
    /// Whether each step ends with a [`Native::Publish`](super::Native::Publish).
    pub subscribers: bool,
    /// Whether a driver runs the activities, so that their hooks are not called.
    pub has_driver: bool,
    /// Whether an event may have a value that is none of the machine's, and must then be undefined.
    pub unknown_events: bool,
    /// Whether an `i32` stands in for each of the host's types, as in a generated test.
    pub numbers_for_host_types: bool,
    pub conventions: Conventions,
}

impl Options {
    pub const DEFAULT: Self = Self {
        interface: Interface::Typed,
        queue: true,
        capacity: crate::simulator::QUEUE_CAPACITY,
        event_data: true,
        neighbours: true,
        listener: false,
        subscribers: false,
        has_driver: false,
        unknown_events: false,
        numbers_for_host_types: false,
        conventions: Conventions::DEFAULT,
    };

    /// The type in which the language holds the values of a declared one.
    pub fn held(self, kind: DataType) -> DataType {
        use DataType::{F32, F64, Host, I8, I16, I32, I64, U8, U16, U32};
        match (kind, self.conventions.numbers) {
            (Host(_), _) if self.numbers_for_host_types => self.held(I32),
            (I8 | I16 | U8 | U16, Numbers::Signed) => I32,
            (U32, Numbers::Signed) => I64,
            (I8 | I16 | I32 | U8 | U16 | U32, Numbers::Unbounded | Numbers::Floats) => I64,
            (F32, Numbers::Unbounded | Numbers::Floats) => F64,
            _ => kind,
        }
    }

    pub(super) fn is_keyed(self) -> bool {
        self.interface == Interface::Keyed
    }
}

/// Where the public interfaces of the languages differ by more than their syntax.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Conventions {
    pub data: DataPassing,
    pub errors: ErrorReporting,
    pub numbers: Numbers,
    /// Whether a hook can end a step early, by an exception or a panic.
    pub hooks_can_throw: bool,
    /// Whether `send` takes the data as an optional argument. Otherwise there is `send with` too.
    pub has_optional_arguments: bool,
    /// Whether a hook that sends an event to a full queue is told so at once. In every language
    /// that is also an error of the step.
    pub tells_sender_of_full_queue: bool,
    /// Whether the language has its own way to check arithmetic, so that every
    /// [`Native::Operation`](super::Native::Operation) is left to it.
    pub has_checked_arithmetic: bool,
}

impl Conventions {
    /// Those of a language with exceptions and a garbage collector.
    pub const DEFAULT: Self = Self {
        data: DataPassing::Shared,
        errors: ErrorReporting::Thrown,
        numbers: Numbers::Sized,
        hooks_can_throw: true,
        has_optional_arguments: false,
        tells_sender_of_full_queue: false,
        has_checked_arithmetic: false,
    };
}

/// Who owns the data that comes with an event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DataPassing {
    /// The sender does, and the machine holds a pointer.
    Borrowed,
    /// The machine does, and it cannot be copied.
    Moved,
    /// A garbage collector does. Such an interface takes data even without a queue.
    Shared,
}

/// How the host learns of the first fault of a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorReporting {
    /// It can ask for it until the next step starts.
    Kept,
    Thrown,
    Returned,
}

/// The types of number that a language has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numbers {
    /// All that can be declared.
    Sized,
    /// Signed ints of 32 and 64 bits, and both floats.
    Signed,
    /// One int of any size, and one float.
    Unbounded,
    /// One float, which also holds ints.
    Floats,
}
