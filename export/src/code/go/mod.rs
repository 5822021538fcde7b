//! Go, as a package of one file.

use harelkit_model::Type;
use harelkit_model::expression::Operation;
use harelkit_model::program::{Interface, Kind, Native, Procedure, ProcedureId};

use super::Language;
use super::identifiers::Case;
use super::printer::Printer;
use super::syntax::{CASE_LABELS, CURLY, Enumerations, Switch, Syntax, operator, usual_type_name};

pub(super) const LANGUAGE: Language = Language {
    syntax: SYNTAX,
    interface: Interface::Typed,
    // A name that ends in `_test` or `_linux` would keep the file from being built.
    files: &[("{{ file }}_machine.go", include_str!("machine.go.j2"))],
    test_files: &[
        ("scenario_test.go", include_str!("test.go.j2")),
        ("go.mod", "// {{ mark }}\n\nmodule statechart/{{ file }}\n\ngo 1.18\n"),
    ],
    stub_files: &[
        ("cmd/main.go", include_str!("stub.go.j2")),
        ("go.mod", "module statechart/{{ file }}\n\ngo 1.18\n"),
    ],
    parts: &[("arithmetic", include_str!("arithmetic.go.j2"))],
    options: &["package", "thread-safe"],
};

const SYNTAX: Syntax = Syntax {
    indent: "\t",
    // With the methods whose signatures `go vet` knows.
    keywords: "break case chan const continue default defer else fallthrough for func go goto if import interface map \
               package range return select struct switch type var \
               GobDecode GobEncode MarshalJSON ReadByte ReadRune UnreadByte UnreadRune WriteByte",
    reserved_files: "init",
    variant_case: Case::Pascal,
    member_case: Case::Camel,
    hook_case: Case::Pascal,
    variable_case: Case::Pascal,
    type_name,
    enumerations: Enumerations::Named {
        state: "State$0",
        event: "Event$0",
        outcome: "$0",
        fault: "Fault$0",
        no_fault: "faultNone",
    },
    field: "m.$0",
    variable: "m.Variables.$0",
    call: "m.$0($1)",
    condition_hook: "m.hooks.$0(m$1)",
    action_hook: "m.hooks.$0(m$1)",
    notify: "m.hooks.OnTransition($0, $1, $2)",
    native,
    math,
    conditional: "func() $3 { if $0 { return $1 }; return $2 }()",
    statement: "$0",
    declare: ["$0 := $2"; 2],
    if_: "if $0 {",
    else_if: "} else if $0 {",
    for_: ["for $0 := 0; $0 < $1; $0++ {"; 2],
    loop_: "for {",
    switch: Switch {
        open: "switch $0 {",
        join: Some(", "),
        leave: "",
        empty_default: "",
        indents_labels: false,
        ..CASE_LABELS
    },
    head,
    ..CURLY
};

fn type_name(kind: Option<Kind>) -> &'static str {
    match kind {
        None => "string",
        Some(Kind::Value(Type::Int)) => "int64",
        Some(Kind::Value(Type::Float)) => "float64",
        Some(Kind::Index) => "int",
        Some(Kind::Milliseconds) => "uint32",
        Some(other) => usual_type_name(other),
    }
}

fn native(native: Native) -> Option<&'static str> {
    match native {
        Native::Operation(Operation::ToFloat) => Some("float64($0)"),
        Native::Raise => Some("m.enqueue($0, nil)"),
        Native::HasQueued => Some("len(m.queue) > 0"),
        Native::ClearQueue => Some("m.queue = nil"),
        other => operator(other),
    }
}

fn math(name: &str, operands: &str) -> String {
    let name = match name {
        "nearbyint" => "RoundToEven".to_owned(),
        "fabs" | "fmin" | "fmax" => Case::Pascal.apply(&name[1..]),
        _ => Case::Pascal.apply(name),
    };
    format!("math.{name}({operands})")
}

fn head(printer: &Printer<'_>, id: ProcedureId, procedure: &Procedure) -> Vec<String> {
    let parameters = printer.parameters(procedure, |_, name, kind| format!("{name} {kind}"));
    let result = procedure.result.map(|kind| printer.type_name(kind) + " ").unwrap_or_default();
    vec![format!(
        "func (m *Machine) {}({parameters}) {result}{{",
        printer.names.procedures[id.index()]
    )]
}
