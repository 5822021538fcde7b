//! Go, as a package of one file.

mod package;

use harelkit_model::chart::DataType;
use harelkit_model::program::{
    Conventions, ErrorReporting, Interface, Kind, Procedure, ProcedureId,
};

use super::identifiers::Case;
use super::printer::Printer;
use super::syntax::{
    CASE_LABELS, CURLY, Copying, DATA, Data, Enumerations, Methods, NO_COPYING, Switch, Syntax,
    int_name, usual_type_name,
};
use super::{Feature, Language};

pub(super) use package::write;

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
    parts: &[
        ("declarations", include_str!("declarations.go.j2")),
        ("driver", include_str!("driver.go.j2")),
        ("store", include_str!("store.go.j2")),
    ],
    features: &[
        Feature::USUAL,
        Feature::FOR_APPLICATIONS,
        &[Feature::BoundCode, Feature::Package, Feature::ThreadSafe],
    ],
};

const SYNTAX: Syntax = Syntax {
    conventions: Conventions { errors: ErrorReporting::Returned, ..Conventions::DEFAULT },
    indent: "\t",
    tightens_operators: true,
    // With the methods whose signatures `go vet` knows.
    keywords: "break case chan const continue default defer else fallthrough for func go goto if import interface map \
               package range return select struct switch type var \
               GobDecode GobEncode MarshalJSON ReadByte ReadRune UnreadByte UnreadRune WriteByte",
    reserved_files: "init documentation",
    variant_case: Case::Pascal,
    member_case: Case::Camel,
    hook_case: Case::Pascal,
    variable_case: Case::Pascal,
    type_name,
    enumerations: Enumerations::Named {
        state: "State$0",
        event: "$E$0",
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
    methods: Methods {
        data: "m.data",
        no_data: "nil",
        send: "m.Send($0)",
        publish: "m.publish()",
        ordinal: ["float64($0)", "State($0)"],
        guarded: ["defer m.cleanUp()\nm.$0($1)", "defer m.cleanUp()\noutcome := m.$0($1)"],
        success: ["nil", "$0, nil"],
        failure: ["&Error{$0, $1}", "$2, &Error{$0, $1}"],
        timer: ["0, false", "$0, true"],
        save: Copying {
            first: "return Snapshot{",
            variables: "\tm.Variables,",
            field: "\tm.$0,",
            last: "}",
            ..NO_COPYING
        },
        restore: Copying {
            variables: "m.Variables = snapshot.Variables",
            field: "m.$0 = snapshot.$1",
            ..NO_COPYING
        },
    },
    data: Data {
        constant_case: Case::Pascal,
        enum_value: "$0$1",
        unbound_type: "any",
        host_zero: "*new($0)",
        suffixes: [""; 2],
        message: ["$0Event{}", "$0Event{$1}"],
        argument: "$0: $1",
        unpack: "m.unpack($0)",
        ..DATA
    },
    cast: "$1($0)",
    math,
    conditional: "func() $3 {\n\tif $0 {\n\t\treturn $1\n\t}\n\treturn $2\n}()",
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
        Some(Kind::Value(DataType::F32)) => "float32",
        Some(Kind::Value(DataType::F64)) => "float64",
        Some(Kind::Index) => "int",
        Some(Kind::Data) => "any",
        Some(other) => int_name(other, "int8 int16 int32 int64 uint8 uint16 uint32")
            .unwrap_or(usual_type_name(other)),
    }
}

fn math(name: &str, operands: &str) -> String {
    let name = match name {
        "nearbyint" => "RoundToEven".to_owned(),
        "fabs" | "fmod" | "fmin" | "fmax" => Case::Pascal.apply(&name[1..]),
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
