//! C# 6, as Mono and Unity take it: a namespace for each machine.

use harelkit_model::chart::DataType;
use harelkit_model::expression::Operation;
use harelkit_model::program::{Interface, Kind, Native, Procedure, ProcedureId};

use super::identifiers::Case;
use super::printer::Printer;
use super::syntax::{
    CAMEL_CLASS, Copying, DATA, Data, METHODS, Methods, NO_COPYING, Syntax, dotted, int_name,
    operator, usual_type_name,
};
use super::{Feature, Language};

pub(super) const LANGUAGE: Language = Language {
    syntax: SYNTAX,
    interface: Interface::Typed,
    files: &[("{{ T }}.cs", include_str!("Machine.cs.j2"))],
    test_files: &[("ScenarioTest.cs", include_str!("Test.cs.j2"))],
    stub_files: &[("Program.cs", include_str!("Stub.cs.j2"))],
    parts: &[
        ("declarations", include_str!("declarations.j2")),
        ("driver", include_str!("driver.j2")),
        ("store", include_str!("store.j2")),
    ],
    features: &[
        Feature::USUAL,
        Feature::FOR_APPLICATIONS,
        &[Feature::BoundCode, Feature::Package, Feature::ThreadSafe],
    ],
};

const SYNTAX: Syntax = Syntax {
    depth: 2,
    // With the members of `object`, and the names that no member of a generated class can have.
    keywords: "abstract as base bool break byte case catch char checked class const continue decimal default \
               delegate do double else enum event explicit extern false finally fixed float for foreach goto if \
               implicit in int interface internal is lock long namespace new null object operator out override \
               params private protected public readonly ref return sbyte sealed short sizeof stackalloc static \
               string struct switch this throw true try typeof uint ulong unchecked unsafe ushort using virtual \
               void volatile while Equals Finalize GetHashCode GetType MemberwiseClone ReferenceEquals ToString \
               Kind Variables Recorder App",
    // A namespace hides the type of the same name from those who use it.
    reserved_files: "action array console constants driver event event_kind exception fault math names outcome \
                     program snapshot state system task timer variables",
    variant_case: Case::Pascal,
    hook_case: Case::Pascal,
    variable_case: Case::Pascal,
    type_name,
    enumerations: dotted("Fault.None"),
    int: |value| if value == i64::MIN { "long.MinValue".to_owned() } else { value.to_string() },
    large_count_suffix: "u",
    field: "_$0",
    variable: "Variables.$0",
    condition_hook: "_hooks.$0(this$1)",
    action_hook: "_hooks.$0(this$1)",
    notify: "_hooks.OnTransition($0, $1, $2)",
    methods: Methods {
        data: "_data",
        no_data: "default(TData)",
        send: "Send($0)",
        publish: "publish()",
        guarded: [
            "try {\n    $0($1);\n} catch {\n    cleanUp();\n    throw;\n}",
            "Outcome outcome;\ntry {\n    outcome = $0($1);\n} catch {\n    cleanUp();\n    throw;\n}",
        ],
        failure: ["throw new MachineException($0, $1)", ""],
        timer: ["null", "$0"],
        ordinal: ["(int)$0", "(State)(int)$0"],
        save: Copying {
            first: "var snapshot = new Snapshot();",
            variable: "snapshot.Variables.$0 = Variables.$0;",
            field: "snapshot.$1 = _$0;",
            array: Some("_$0.CopyTo(snapshot.$1, 0);"),
            last: "return snapshot;",
            ..NO_COPYING
        },
        restore: Copying {
            variable: "Variables.$0 = snapshot.Variables.$0;",
            field: "_$0 = snapshot.$1;",
            array: Some("snapshot.$1.CopyTo(_$0, 0);"),
            ..NO_COPYING
        },
        ..METHODS
    },
    data: Data {
        constant_case: Case::Pascal,
        unbound_type: "object",
        host_zero: "default($0)",
        message: ["new $0Event()", "new $0Event($1)"],
        ..DATA
    },
    native,
    math,
    declare: ["$1 $0 = $2;"; 2],
    for_: ["for (int $0 = 0; $0 < $1; $0++) {"; 2],
    head,
    ..CAMEL_CLASS
};

fn type_name(kind: Option<Kind>) -> &'static str {
    match kind {
        None => "string",
        Some(Kind::Value(DataType::Host(_))) => "$1",
        Some(Kind::Data) => "TData",
        Some(other) => int_name(other, "sbyte short int long byte ushort uint")
            .unwrap_or(usual_type_name(other)),
    }
}

fn native(native: Native) -> Option<&'static str> {
    match native {
        Native::Operation(Operation::Math("fmod")) => operator(Native::Remainder),
        Native::ShiftedLeft => Some("$0 << (int)$1"),
        Native::ShiftedRight => Some("$0 >> (int)$1"),
        other => operator(other),
    }
}

fn math(name: &str, operands: &str) -> String {
    let name = match name {
        "cbrt" | "log2" | "log1p" | "asinh" | "acosh" | "atanh" => {
            return format!("{name}({operands})");
        }
        "nearbyint" => "round",
        "trunc" => "truncate",
        "ceil" => "ceiling",
        "fabs" | "fmin" | "fmax" => &name[1..],
        same => same,
    };
    format!("System.Math.{}{}({operands})", name[..1].to_uppercase(), &name[1..])
}

fn head(printer: &Printer<'_>, id: ProcedureId, procedure: &Procedure) -> Vec<String> {
    let parameters = printer.parameters(procedure, |_, name, kind| format!("{kind} {name}"));
    let result = procedure.result.map_or("void".to_owned(), |kind| printer.type_name(kind));
    vec![format!("private {result} {}({parameters}) {{", printer.names.procedures[id.index()])]
}
