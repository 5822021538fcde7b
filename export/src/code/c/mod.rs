//! C99, without the heap. Every external name starts with the machine's.

use harelkit_model::Type;
use harelkit_model::expression::Operation;
use harelkit_model::program::{
    Expr, Frequency, Interface, Kind, Native, Place, Procedure, ProcedureId, Stmt,
};

use super::printer::{Printer, is_query};
use super::syntax::{CURLY, Context, Enumerations, Queue, Syntax, operator};
use super::{CURLY_ARITHMETIC, Feature, Language, text};

pub(super) const LANGUAGE: Language = Language {
    syntax: SYNTAX,
    interface: Interface::Typed,
    files: &[
        ("{{ file }}.h", include_str!("machine.h.j2")),
        ("{{ file }}.c", include_str!("machine.c.j2")),
    ],
    stub_files: &[
        ("{{ file }}_hooks.c", include_str!("stub_hooks.c.j2")),
        ("main.c", include_str!("stub_main.c.j2")),
    ],
    features: {
        use Feature::*;
        &[
            Name,
            Prelude,
            Listener,
            NoQueue,
            Stub,
            Test,
            BoundCode,
            Package,
            Sigint,
            HostHeader,
            HostVariables,
        ]
    },
    test_files: &[("scenario_test.c", include_str!("test.c.j2"))],
    parts: &[CURLY_ARITHMETIC],
};

/// The same code, laid out as a library for the Arduino tools.
pub(super) const ARDUINO: Language = Language {
    files: &[
        ("src/{{ file }}.h", LANGUAGE.files[0].1),
        ("src/{{ file }}.c", LANGUAGE.files[1].1),
        ("library.properties", include_str!("library.properties.j2")),
    ],
    stub_files: &[("examples/{{ file }}/{{ file }}.ino", include_str!("sketch.ino.j2"))],
    features: {
        use Feature::*;
        &[Name, Prelude, Listener, NoQueue, Stub, Test, Package, HostHeader, HostVariables]
    },
    test_files: &[("extras/scenario_test.c", LANGUAGE.test_files[0].1)],
    ..LANGUAGE
};

/// With those of C++, which may include the header, and the macros of standard headers.
pub(super) const KEYWORDS: &str = "alignas alignof alloca and and_eq asm assert auto bitand bitor bool break case catch char \
    char16_t char32_t char8_t class co_await co_return co_yield compl complex concept const \
    const_cast consteval constexpr constinit continue decltype default delete do double \
    dynamic_cast else enum errno explicit export extern false float for friend goto i386 if \
    inline int linux long mutable namespace new noexcept not not_eq nullptr offsetof operator or \
    or_eq private protected public register reinterpret_cast requires restrict return short \
    signed sizeof static static_assert static_cast stderr stdin stdout struct switch template \
    this thread_local throw true try typedef typeid typename typeof typeof_unqual union unix \
    unsigned using va_arg va_copy va_end va_start virtual void volatile wchar_t while xor xor_eq";

const SYNTAX: Syntax = Syntax {
    callees_first: true,
    keywords: KEYWORDS,
    // Standard headers, and prefixes that would give the name of a private function.
    reserved_files: "arduino ctype current enter exit features limits locale mark math memory on run signal start \
        stdbool stddef stdint stdio stdlib string strings time",
    type_name,
    enumerations: Enumerations::Named {
        state: "$P_STATE_$0",
        event: "$P_EVENT_$0",
        outcome: "$P_$0",
        fault: "$P_FAULT_$0",
        no_fault: "$P_OK",
    },
    int,
    string,
    field: "machine->$0",
    variable: "machine->variables.$0",
    context: Context::Always("machine"),
    condition_hook: "$p_if_$0(machine$1)",
    action_hook: "$p_do_$0(machine$1)",
    notify: "$p_on_transition(machine, $0, $1, $2)",
    declared_hook: ["$p_if_$0", "$p_do_$0"],
    package_is_prefix: true,
    lets_any_event_in: true,
    queue: Queue {
        raise: "enqueue(machine, $0, NULL)",
        has_some: "machine->queue_length > 0",
        has_none: "machine->queue_length == 0",
        clear: "machine->queue_length = 0",
        clear_data: "machine->data = NULL",
    },
    native,
    head,
    ..CURLY
};

pub(super) fn int(value: i64) -> String {
    if value == i64::MIN { "INT64_MIN".to_owned() } else { value.to_string() }
}

/// Octal escapes end after three digits, and `\?` keeps `??/` from being a trigraph.
pub(super) fn string(it: &str) -> String {
    let octal = |character: char| {
        character.to_string().bytes().map(|byte| format!("\\{byte:03o}")).collect()
    };
    text::string(it, octal).replace("??", "?\\?").replace("??", "?\\?")
}

fn type_name(kind: Option<Kind>) -> &'static str {
    match kind {
        None => "const char *",
        Some(Kind::Value(Type::Int)) => "int64_t",
        Some(Kind::Value(Type::Float)) => "double",
        Some(Kind::Value(Type::Bool)) => "bool",
        Some(Kind::State) => "$p_state",
        Some(Kind::Event) => "$p_event",
        Some(Kind::Outcome) => "$p_outcome",
        Some(Kind::Fault) => "$p_fault",
        Some(Kind::Index) => "unsigned",
        Some(Kind::Milliseconds) => "uint32_t",
    }
}

fn native(native: Native) -> Option<&'static str> {
    match native {
        Native::Operation(Operation::Minimum) => Some("minimum($0, $1)"),
        Native::Operation(Operation::Maximum) => Some("maximum($0, $1)"),
        Native::Operation(Operation::Sign) => Some("sign_of($0)"),
        // These names are taken in the C library.
        Native::Operation(Operation::Finite) => Some("require_finite(machine, $0)"),
        other => operator(other),
    }
}

fn head(printer: &Printer<'_>, id: ProcedureId, procedure: &Procedure) -> Vec<String> {
    let mut parameters = vec![
        printer
            .names
            .fill("$0$p_machine *machine", &[if is_query(procedure) { "const " } else { "" }]),
    ];
    parameters.extend(
        procedure
            .parameters
            .iter()
            .map(|&it| format!("{} {}", printer.type_name(it.kind), printer.local(it))),
    );
    let result = procedure.result.map_or("void".to_owned(), |kind| printer.type_name(kind));
    let hint = if procedure.frequency == Frequency::Hot { "inline " } else { "" };
    let mut lines = vec![
        format!(
            "static {hint}{result} {}({})",
            printer.names.procedures[id.index()],
            parameters.join(", ")
        ),
        "{".to_owned(),
    ];
    let unused = procedure
        .parameters
        .iter()
        .filter(|&&it| !Stmt::reads(&procedure.body, it))
        .map(|&it| printer.local(it));
    let unused =
        (!uses_machine(procedure, printer)).then(|| "machine".to_owned()).into_iter().chain(unused);
    lines.extend(unused.map(|name| format!("    (void){name};")));
    lines
}

fn uses_machine(procedure: &Procedure, printer: &Printer<'_>) -> bool {
    if procedure.calls_hooks && !printer.names.bindings.has_code {
        return true;
    }
    let mut uses = false;
    let is_member = |place: &Place| !matches!(place, Place::Local(_));
    Stmt::visit(&procedure.body, &mut |it| {
        uses |= matches!(it, Stmt::Assign(place, _) if is_member(place))
    });
    Stmt::visit_expressions(&procedure.body, &mut |it| {
        uses |= matches!(it, Expr::Call(..) | Expr::Native(Native::Raise, _))
            || matches!(it, Expr::Read(place) if is_member(place));
    });
    uses
}
