//! How one language spells the statements and expressions of a program.
//!
//! Most of it is patterns for [`Names::fill`](super::names::Names::fill), in which `$0`, `$1` and
//! so on are the parts that each field's comment lists.

use harelkit_model::chart::DataType;
use harelkit_model::expression::{Comparison, Operation};
use harelkit_model::program::{Conventions, Kind, Native, Procedure, ProcedureId};

use super::identifiers::Case;
use super::printer::Printer;
use super::text;

pub(super) enum Enumerations {
    /// Patterns with the value's name.
    Named {
        state: &'static str,
        event: &'static str,
        outcome: &'static str,
        fault: &'static str,
        no_fault: &'static str,
    },
    /// States and outcomes are numbers, and events and faults strings: as small as can be.
    Bare,
}

/// `State.Idle`, as in D, Java and JavaScript.
pub(super) const fn dotted(no_fault: &'static str) -> Enumerations {
    Enumerations::Named {
        state: "State.$0",
        event: "$E.$0",
        outcome: "Outcome.$0",
        fault: "Fault.$0",
        no_fault,
    }
}

/// The lines that copy between the machine and a snapshot. An empty pattern gives no line.
pub(super) struct Copying {
    pub(super) first: &'static str,
    /// All variables at once.
    pub(super) variables: &'static str,
    /// The name of each variable.
    pub(super) variable: &'static str,
    /// The name of each field, and the same with a capital. In all of these, `$2` is what
    /// [copies a value of the host's type](Data::copy), if the machine has one.
    pub(super) field: &'static str,
    /// The same for an array, if it differs.
    pub(super) array: Option<&'static str>,
    pub(super) last: &'static str,
}

pub(super) const NO_COPYING: Copying =
    Copying { first: "", variables: "", variable: "", field: "", array: None, last: "" };

/// What only the public methods need.
pub(super) struct Methods {
    /// Where the event's data is, and what stands for no data.
    pub(super) data: &'static str,
    pub(super) no_data: &'static str,
    /// Calls the method `send`: the event.
    pub(super) send: &'static str,
    /// Tells the subscribers of a step. Empty if the machine itself has none.
    pub(super) publish: &'static str,
    /// Turns a state into its position as a float, and back.
    pub(super) ordinal: [&'static str; 2],
    /// The lines that call a step, and call `clean up` if a hook throws: the step's name, its
    /// arguments. The second declares `outcome` as the step's result.
    pub(super) guarded: [&'static str; 2],
    /// What a step without a fault returns, where errors are returned. The second has the outcome.
    pub(super) success: [&'static str; 2],
    /// What a step with a fault throws or returns: the fault, the state. The second also has the
    /// outcome, and is only for errors that are returned.
    pub(super) failure: [&'static str; 2],
    /// What `next timer` returns while none runs, and for the milliseconds.
    pub(super) timer: [&'static str; 2],
    pub(super) save: Copying,
    pub(super) restore: Copying,
}

pub(super) const METHODS: Methods = Methods {
    data: "",
    no_data: "null",
    send: "send($0)",
    publish: "",
    ordinal: ["$0"; 2],
    guarded: [""; 2],
    success: [""; 2],
    failure: [""; 2],
    timer: ["", "$0"],
    save: NO_COPYING,
    restore: NO_COPYING,
};

/// What only machines with declarations need.
pub(super) struct Data {
    pub(super) type_case: Case,
    pub(super) constant_case: Case,
    /// Its enum, its own identifier, its name in a string, its enum in upper case.
    pub(super) enum_value: &'static str,
    /// What a type of the host's is without a binding.
    pub(super) unbound_type: &'static str,
    /// What a variable of such a type starts as: the type.
    pub(super) host_zero: &'static str,
    /// Follows a place that holds such a value, to copy it.
    pub(super) copy: &'static str,
    /// What follows a `u32` that is too large for an `i32`, and an `f32`.
    pub(super) suffixes: [&'static str; 2],
    /// An event without parameters and one with: its name in Pascal case, the arguments, its constant,
    /// its name as a member, in a string, and as a value of an enumeration.
    pub(super) message: [&'static str; 2],
    /// The parameter, the value.
    pub(super) argument: &'static str,
    /// Calls the template's function for [`Native::Unpack`]: the message.
    pub(super) unpack: &'static str,
}

pub(super) const DATA: Data = Data {
    type_case: Case::Pascal,
    constant_case: Case::UpperSnake,
    enum_value: "$0.$1",
    unbound_type: "Object",
    host_zero: "null",
    copy: "",
    suffixes: ["u", "f"],
    message: ["$0Event()", "$0Event($1)"],
    argument: "$1",
    unpack: "unpack($0)",
};

/// What a call passes before the procedure's own arguments.
pub(super) enum Context {
    Nothing,
    Always(&'static str),
    /// Only to a procedure that [takes the hooks](super::printer::takes_hooks).
    ForHooks(&'static str),
}

pub(super) struct Switch {
    /// The subject. If this is empty, the language has no switch, and gets a row of `if`s.
    pub(super) open: &'static str,
    /// The values, joined by `join`. Without that, each has a line of its own.
    pub(super) case: &'static str,
    pub(super) join: Option<&'static str>,
    pub(super) default: &'static str,
    /// Ends an arm that does not return.
    pub(super) leave: &'static str,
    /// Ends every arm.
    pub(super) close_arm: &'static str,
    /// An arm of one expression: the values, the expression.
    pub(super) short_arm: Option<&'static str>,
    /// Stands for a default that does nothing.
    pub(super) empty_default: &'static str,
    /// Whether the compiler knows when the arms have all values, and then wants no default.
    pub(super) is_checked: bool,
    /// Whether the values go without the name of their type.
    pub(super) has_bare_labels: bool,
    pub(super) indents_labels: bool,
}

pub(super) struct Syntax {
    pub(super) conventions: Conventions,
    pub(super) indent: &'static str,
    /// How deep the procedures stand in their file.
    pub(super) depth: usize,
    /// Whether a procedure must come after those that it calls.
    pub(super) callees_first: bool,
    /// Whether a procedure's last expression is its result.
    pub(super) has_tail_expressions: bool,
    /// Whether the package takes the place of the machine's name in identifiers.
    pub(super) package_is_prefix: bool,
    /// Whether a constant can be stored in several places by `a = b = 1`.
    pub(super) chains_assignments: bool,
    /// Whether `a + b` loses its spaces inside a larger expression, as `gofmt` has it.
    pub(super) tightens_operators: bool,
    /// Whether a number that is no event can get as far as the program.
    pub(super) lets_any_event_in: bool,
    /// Whether every conversion is written out, as MISRA C asks, and fields are as small as can be.
    pub(super) is_strict: bool,
    /// About as many states or events as a compiler of the language takes.
    pub(super) max_values: usize,
    /// With spaces between. An identifier that is one of them gets an underscore.
    pub(super) keywords: &'static str,
    /// Names in snake case that the machine's file or type cannot have, with spaces between.
    pub(super) reserved_files: &'static str,
    /// Whether checked arithmetic is in functions beside the machine, and not in its methods.
    pub(super) has_free_arithmetic: bool,
    pub(super) variant_case: Case,
    pub(super) member_case: Case,
    pub(super) hook_case: Case,
    pub(super) variable_case: Case,
    /// `None` is text. For a declared type, `$0` is its identifier, and `$1` what it is bound to.
    pub(super) type_name: fn(Option<Kind>) -> &'static str,
    pub(super) enumerations: Enumerations,
    /// False and true.
    pub(super) truth: [&'static str; 2],
    pub(super) int: fn(i64) -> String,
    /// Follows a count that does not fit 31 bits.
    pub(super) large_count_suffix: &'static str,
    pub(super) string: fn(&str) -> String,
    /// The name.
    pub(super) field: &'static str,
    pub(super) variable: &'static str,
    /// An element of an array, where it is read.
    pub(super) element: &'static str,
    /// The name, the arguments.
    pub(super) call: &'static str,
    pub(super) context: Context,
    /// The name, the arguments with a comma before each, the call as written in a string.
    pub(super) condition_hook: &'static str,
    pub(super) action_hook: &'static str,
    /// Replaces `action_hook` for all actions of a label at once: their strings, as a list.
    pub(super) action_list: Option<&'static str>,
    /// The source, the target, the label in a string. Empty if there is no listener.
    pub(super) notify: &'static str,
    /// Replaces `condition_hook` for a hook whose result is no bool.
    pub(super) value_hook: Option<&'static str>,
    /// The identifier of a condition, an action and a hook with another result, where it is
    /// declared: the name.
    pub(super) declared_hook: [&'static str; 3],
    pub(super) methods: Methods,
    pub(super) data: Data,
    /// The number, the type.
    pub(super) cast: &'static str,
    /// The other natives: the operands. `None` calls the template's function of the [operation's name](function_name).
    pub(super) native: fn(Native) -> Option<&'static str>,
    /// The function's name in `math.h`, the operands.
    pub(super) math: fn(&str, &str) -> String,
    /// The left side, the operator, the right side.
    pub(super) compare: fn(Comparison, Kind) -> &'static str,
    /// As `compare`, for whether two strings are equal.
    pub(super) same_text: &'static str,
    pub(super) not: &'static str,
    pub(super) and: &'static str,
    pub(super) or: &'static str,
    /// The test, the value for true, the value for false, their type.
    pub(super) conditional: &'static str,
    pub(super) comment: &'static str,
    pub(super) statement: &'static str,
    /// The name, the type, the value. The second is for a local that is assigned again.
    pub(super) declare: [&'static str; 2],
    pub(super) if_: &'static str,
    pub(super) else_if: &'static str,
    pub(super) else_: &'static str,
    /// The name, the limit. The second is for a body that does not read the name.
    pub(super) for_: [&'static str; 2],
    pub(super) loop_: &'static str,
    pub(super) end: &'static str,
    /// Stands in a block that has no statement.
    pub(super) empty_block: &'static str,
    pub(super) switch: Switch,
    /// The lines that start a procedure, up to its first statement.
    pub(super) head: fn(&Printer<'_>, ProcedureId, &Procedure) -> Vec<String>,
    /// Lines that start the body of a procedure or a method.
    pub(super) prologue: fn(&Printer<'_>, &Procedure) -> Vec<String>,
}

/// What C and the languages after it have in common. The rest is C's own, or empty.
pub(super) const CURLY: Syntax = Syntax {
    conventions: Conventions::DEFAULT,
    indent: "    ",
    depth: 0,
    callees_first: false,
    has_tail_expressions: false,
    package_is_prefix: false,
    chains_assignments: false,
    tightens_operators: false,
    lets_any_event_in: false,
    is_strict: false,
    max_values: usize::MAX,
    keywords: "",
    reserved_files: "",
    has_free_arithmetic: false,
    variant_case: Case::UpperSnake,
    member_case: Case::Snake,
    hook_case: Case::Snake,
    variable_case: Case::Snake,
    type_name: |_| "",
    enumerations: Enumerations::Bare,
    truth: ["false", "true"],
    int: |value| value.to_string(),
    large_count_suffix: "",
    string: text::unicode_string,
    field: "$0",
    variable: "variables.$0",
    element: "$0",
    call: "$0($1)",
    context: Context::Nothing,
    condition_hook: "",
    action_hook: "",
    action_list: None,
    notify: "",
    value_hook: None,
    declared_hook: ["$0"; 3],
    methods: METHODS,
    data: DATA,
    cast: "($1)$0",
    native: operator,
    math: |name, operands| format!("{name}({operands})"),
    compare: |_, _| "$0 $1 $2",
    same_text: "$0 == $2",
    not: "!$0",
    and: " && ",
    or: " || ",
    conditional: "$0 ? $1 : $2",
    comment: "// $0",
    statement: "$0;",
    declare: ["const $1 $0 = $2;", "$1 $0 = $2;"],
    if_: "if ($0) {",
    else_if: "} else if ($0) {",
    else_: "} else {",
    for_: ["for (unsigned $0 = 0; $0 < $1; $0++) {"; 2],
    loop_: "for (;;) {",
    end: "}",
    empty_block: "",
    switch: CASE_LABELS,
    head: |_, _, _| Vec::new(),
    prologue: |_, _| Vec::new(),
};

/// The same for a class whose members are in camel case.
pub(super) const CAMEL_CLASS: Syntax = Syntax {
    depth: 1,
    member_case: Case::Camel,
    hook_case: Case::Camel,
    variable_case: Case::Camel,
    loop_: "while (true) {",
    ..CURLY
};

pub(super) const CASE_LABELS: Switch = Switch {
    open: "switch ($0) {",
    case: "case $0:",
    join: None,
    default: "default:",
    leave: "break;",
    close_arm: "",
    short_arm: None,
    empty_default: "default: break;",
    is_checked: false,
    has_bare_labels: false,
    indents_labels: true,
};

/// What most languages call the types that need no size.
pub(super) fn usual_type_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Value(DataType::Enum(_) | DataType::Host(_)) => "$0",
        Kind::Value(DataType::F32) => "float",
        Kind::Value(DataType::F64) => "double",
        Kind::Value(DataType::Bool) => "bool",
        Kind::Value(_) | Kind::Index | Kind::Milliseconds => "int",
        Kind::State => "State",
        Kind::Event => "$E",
        Kind::Message => "Event",
        Kind::Outcome => "Outcome",
        Kind::Fault => "Fault",
        Kind::Data => "Data",
    }
}

/// Picks from the names for `i8`, `i16`, `i32`, `i64`, `u8`, `u16` and `u32`, with spaces between.
pub(super) fn int_name(kind: Kind, names: &'static str) -> Option<&'static str> {
    use DataType::{I8, I16, I32, I64, U8, U16, U32};
    let kind = if kind == Kind::Milliseconds { Kind::Value(U32) } else { kind };
    let position = [I8, I16, I32, I64, U8, U16, U32].iter().position(|&it| Kind::Value(it) == kind);
    names.split_whitespace().nth(position?)
}

/// The natives that are an operator in nearly every language.
pub(super) fn operator(native: Native) -> Option<&'static str> {
    Some(match native {
        Native::Plus | Native::Operation(Operation::FloatAdd) => "$0 + $1",
        Native::Minus | Native::Operation(Operation::FloatSubtract) => "$0 - $1",
        Native::Times | Native::Operation(Operation::FloatMultiply) => "$0 * $1",
        Native::Quotient | Native::IntQuotient => "$0 / $1",
        Native::Remainder => "$0 % $1",
        Native::SmallBits(operation) => return operator(Native::Operation(operation)),
        Native::ShiftedLeft => "$0 << $1",
        Native::ShiftedRight => "$0 >> $1",
        Native::Operation(Operation::BitAnd) => "$0 & $1",
        Native::Operation(Operation::BitOr) => "$0 | $1",
        Native::Operation(Operation::BitXor) => "$0 ^ $1",
        _ => return None,
    })
}

/// Words for a native: `shift left`. Templates ask by these which functions to write.
pub(super) fn function_name(native: Native) -> String {
    match native {
        Native::Operation(Operation::Math(name)) => name.to_owned(),
        Native::Operation(operation) => super::identifiers::words(&format!("{operation:?}"), ""),
        other => super::identifiers::words(&format!("{other:?}"), ""),
    }
}

impl Syntax {
    pub(super) fn is_keyword(&self, identifier: &str) -> bool {
        self.keywords.contains(identifier)
            && self.keywords.split_whitespace().any(|keyword| keyword == identifier)
    }

    pub(super) fn pattern(&self, native: Native) -> Option<&'static str> {
        match native {
            Native::Send => Some(self.methods.send),
            Native::Publish => Some(self.methods.publish),
            Native::Success => Some(self.methods.success[0]),
            Native::SuccessWith => Some(self.methods.success[1]),
            Native::Failure => Some(self.methods.failure[0]),
            Native::FailureWith => Some(self.methods.failure[1]),
            Native::NoTimer => Some(self.methods.timer[0]),
            Native::Timer => Some(self.methods.timer[1]),
            Native::Cast(_) => Some(self.cast),
            Native::Copy => Some("$0"),
            Native::Unpack => Some(self.data.unpack),
            other => (self.native)(other),
        }
    }

    pub(super) fn identifier(&self, case: Case, words: &str) -> String {
        let identifier = case.apply(words);
        if self.is_keyword(&identifier) { identifier + "_" } else { identifier }
    }
}
