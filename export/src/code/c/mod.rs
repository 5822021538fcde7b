//! C99, without the heap. Every external name starts with the machine's.

use harelkit_model::chart::DataType;
use harelkit_model::program::{
    Conventions, DataPassing, ErrorReporting, Expr, Frequency, Interface, Kind, Native, Place,
    Procedure, ProcedureId, Stmt,
};

use super::identifiers::Case;
use super::printer::Printer;
use super::syntax::{
    CURLY, Context, Copying, DATA, Data, Enumerations, METHODS, Methods, NO_COPYING, Syntax,
    int_name, usual_type_name,
};
use super::{Feature, Language, text};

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
    features: &[
        Feature::USUAL,
        &[
            Feature::EventData,
            Feature::BoundCode,
            Feature::Package,
            Feature::Sigint,
            Feature::HostHeader,
            Feature::HostVariables,
        ],
    ],
    test_files: &[("scenario_test.c", include_str!("test.c.j2"))],
    parts: &[
        ("signatures", include_str!("signatures.j2")),
        ("names", include_str!("names.j2")),
        ("inbox", include_str!("inbox.j2")),
        CRITICAL,
    ],
};

pub(super) const CRITICAL: (&str, &str) = ("critical", include_str!("critical.j2"));

/// The same code, laid out as a library for the Arduino tools.
pub(super) const ARDUINO: Language = Language {
    files: &[
        ("src/{{ file }}.h", LANGUAGE.files[0].1),
        ("src/{{ file }}.c", LANGUAGE.files[1].1),
        ("library.properties", include_str!("library.properties.j2")),
    ],
    stub_files: &[("examples/{{ file }}/{{ file }}.ino", include_str!("sketch.ino.j2"))],
    features: &[
        Feature::USUAL,
        &[Feature::EventData, Feature::Package, Feature::HostHeader, Feature::HostVariables],
    ],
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
    conventions: Conventions {
        data: DataPassing::Borrowed,
        errors: ErrorReporting::Kept,
        hooks_can_throw: false,
        ..Conventions::DEFAULT
    },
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
    value_hook: Some("$p_get_$0(machine$1)"),
    declared_hook: ["$p_if_$0", "$p_do_$0", "$p_get_$0"],
    data: Data {
        type_case: Case::Snake,
        enum_value: "$P_$3_$1",
        unbound_type: "void *",
        host_zero: "($0){0}",
        message: ["($p_message){.event = $2}", "($p_message){.event = $2, .as.$3 = {$1}}"],
        argument: ".$0 = $1",
        unpack: "unpack(machine, &$0)",
        ..DATA
    },
    package_is_prefix: true,
    lets_any_event_in: true,
    is_strict: true,
    methods: Methods {
        data: "machine->data",
        no_data: "NULL",
        send: "$p_send(machine, $0)",
        timer: ["$P_NO_TIMER", "$0"],
        save: Copying {
            variable: "snapshot->variables.$0 = machine->variables.$0;",
            field: "snapshot->$0 = machine->$0;",
            array: Some("(void)memcpy(snapshot->$0, machine->$0, sizeof snapshot->$0);"),
            ..NO_COPYING
        },
        restore: Copying {
            variable: "machine->variables.$0 = snapshot->variables.$0;",
            field: "machine->$0 = snapshot->$0;",
            array: Some("(void)memcpy(machine->$0, snapshot->$0, sizeof machine->$0);"),
            ..NO_COPYING
        },
        ..METHODS
    },
    math: |name, operands| match name {
        "nearbyint" | "log2" | "log1p" | "asinh" | "acosh" | "atanh" => {
            format!("portable_{name}({operands})")
        }
        _ => format!("{name}({operands})"),
    },
    same_text: "strcmp($0, $2) == 0",
    head,
    prologue,
    ..CURLY
};

pub(super) fn int(value: i64) -> String {
    match value {
        i64::MIN => "(-INT64_MAX - 1)".to_owned(),
        i64::MAX => "INT64_MAX".to_owned(),
        _ => value.to_string(),
    }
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
        Some(Kind::Value(DataType::Enum(_) | DataType::Host(_))) => "$p_$0",
        Some(Kind::Message) => "$p_message",
        Some(Kind::State) => "$p_state",
        Some(Kind::Event) => "$p_event",
        Some(Kind::Outcome) => "$p_outcome",
        Some(Kind::Fault) => "$p_fault",
        Some(Kind::Index) => "unsigned",
        Some(Kind::Data) => "const void *",
        Some(other) => int_name(other, "int8_t int16_t int32_t int64_t uint8_t uint16_t uint32_t")
            .unwrap_or(usual_type_name(other)),
    }
}

/// A pointer's star stands with the name.
pub(super) fn declaration(kind: &str, name: &str) -> String {
    format!("{kind}{}{name}", if kind.ends_with('*') { "" } else { " " })
}

fn head(printer: &Printer<'_>, id: ProcedureId, procedure: &Procedure) -> Vec<String> {
    let machine = printer.names.fill("$p_machine *machine", &[]);
    let parameters = printer.parameters(procedure, |_, name, kind| declaration(kind, name));
    let comma = if parameters.is_empty() { "" } else { ", " };
    let result = procedure.result.map_or("void".to_owned(), |kind| printer.type_name(kind));
    let hint = if procedure.frequency == Frequency::Hot { "inline " } else { "" };
    let name = &printer.names.procedures[id.index()];
    vec![format!("static {hint}{result} {name}({machine}{comma}{parameters})"), "{".to_owned()]
}

/// Keeps compilers from warning of the parameters that are not used.
fn prologue(printer: &Printer<'_>, procedure: &Procedure) -> Vec<String> {
    let machine = (!uses_machine(procedure, printer)).then(|| "machine".to_owned());
    let unused = procedure.parameters.iter().filter(|&&it| !Stmt::reads(&procedure.body, it));
    let unused = machine.into_iter().chain(unused.map(|&it| printer.local(it)));
    unused.map(|name| format!("    (void){name};")).collect()
}

fn uses_machine(procedure: &Procedure, printer: &Printer<'_>) -> bool {
    if procedure.calls_hooks && !printer.names.bindings.has_code {
        return true;
    }
    let mut uses = false;
    let is_member = |place: &Place| !matches!(place, Place::Local(_));
    Stmt::visit(&procedure.body, &mut |it| {
        uses |= matches!(it, Stmt::Save | Stmt::Restore)
            || matches!(it, Stmt::Assign(place, _) if is_member(place))
    });
    Stmt::visit_expressions(&procedure.body, &mut |it| {
        uses |= matches!(it, Expr::Call(..) | Expr::Native(Native::Send | Native::Unpack, _))
            || matches!(it, Expr::Read(place) if is_member(place));
    });
    uses
}
