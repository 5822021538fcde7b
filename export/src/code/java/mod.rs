//! Java 8 and later, as one class with its types inside.

use harelkit_model::chart::DataType;
use harelkit_model::expression::{Comparison, Operation};
use harelkit_model::program::{
    Conventions, Interface, Kind, Native, Numbers, Procedure, ProcedureId,
};

use super::printer::Printer;
use super::syntax::{
    CAMEL_CLASS, CASE_LABELS, Copying, DATA, Data, METHODS, Methods, NO_COPYING, Switch, Syntax,
    dotted, operator, usual_type_name,
};
use super::{Feature, Language, text};

pub(super) const LANGUAGE: Language = Language {
    syntax: SYNTAX,
    interface: Interface::Typed,
    files: &[("{{ (package + [T]) | join('/') }}.java", include_str!("Machine.java.j2"))],
    test_files: &[(
        "{{ (package + ['ScenarioTest']) | join('/') }}.java",
        include_str!("Test.java.j2"),
    )],
    stub_files: &[("{{ (package + ['Main']) | join('/') }}.java", include_str!("Stub.java.j2"))],
    parts: &[
        ("declarations", include_str!("declarations.j2")),
        ("driver", include_str!("driver.j2")),
        ("store", include_str!("store.j2")),
    ],
    features: &[
        Feature::USUAL,
        Feature::FOR_APPLICATIONS,
        &[
            Feature::BoundCode,
            Feature::Package,
            Feature::ThreadSafe,
            Feature::HostClass,
            Feature::HostVariables,
        ],
    ],
};

const SYNTAX: Syntax = Syntax {
    conventions: Conventions { numbers: Numbers::Signed, ..Conventions::DEFAULT },
    // With the methods of `Object`.
    keywords: "abstract assert boolean break byte case catch char class const continue default do double else enum \
               extends false final finally float for goto if implements import instanceof int interface long native \
               new null package private protected public record return short static strictfp super switch synchronized \
               this throw throws transient true try var void volatile while yield \
               clone equals finalize getClass hashCode notify notifyAll toString wait",
    reserved_files: "d r state event outcome fault hooks snapshot variables shared_machine queued recorder app string object math \
                     system list integer long double runnable override arrays function scanner exception \
                     objects machine_exception array_list array_deque runtime_exception",
    // An enum makes its constants in one method, which can have 64 KiB.
    max_values: 2500,
    type_name,
    enumerations: dotted("null"),
    int: |value| match value {
        i64::MIN => "Long.MIN_VALUE".to_owned(),
        i64::MAX => "Long.MAX_VALUE".to_owned(),
        _ if i32::try_from(value).is_ok() => value.to_string(),
        _ => format!("{value}L"),
    },
    // A `\u` escape is undone before the string is read, so that of a line end would break it.
    string: |it| {
        text::string(it, |character| {
            if character < '\u{100}' {
                format!("\\{:03o}", u32::from(character))
            } else {
                format!("\\u{:04x}", u32::from(character))
            }
        })
    },
    large_count_suffix: "L",
    field: "this.$0",
    condition_hook: "hooks.$0(this$1)",
    action_hook: "hooks.$0(this$1)",
    notify: "hooks.onTransition($0, $1, $2)",
    methods: Methods {
        data: "this.data",
        publish: "publish()",
        ordinal: ["$0.ordinal()", "State.values()[(int) $0]"],
        guarded: [
            "try {\n    $0($1);\n\
             } catch (java.lang.Throwable thrown) {\n    cleanUp();\n    throw thrown;\n}",
            "Outcome outcome;\ntry {\n    outcome = $0($1);\n\
             } catch (java.lang.Throwable thrown) {\n    cleanUp();\n    throw thrown;\n}",
        ],
        failure: ["throw new MachineException($0, $1)", ""],
        timer: ["OptionalLong.empty()", "OptionalLong.of($0)"],
        save: Copying {
            first: "Snapshot snapshot = new Snapshot();",
            variable: "snapshot.variables.$0 = variables.$0;",
            field: "snapshot.$0 = this.$0;",
            array: Some("snapshot.$0 = this.$0.clone();"),
            last: "return snapshot;",
            ..NO_COPYING
        },
        restore: Copying {
            variable: "variables.$0 = snapshot.variables.$0;",
            field: "this.$0 = snapshot.$0;",
            array: Some("this.$0 = snapshot.$0.clone();"),
            ..NO_COPYING
        },
        ..METHODS
    },
    data: Data { message: ["new $0Event()", "new $0Event($1)"], ..DATA },
    cast: "($1) $0",
    native: |native| match native {
        Native::Operation(Operation::Math("fmod")) => operator(Native::Remainder),
        other => operator(other),
    },
    math,
    compare,
    same_text: "$0.equals($2)",
    declare: ["$1 $0 = $2;"; 2],
    for_: ["for (int $0 = 0; $0 < $1; $0++) {"; 2],
    switch: Switch { has_bare_labels: true, ..CASE_LABELS },
    head,
    ..CAMEL_CLASS
};

fn type_name(kind: Option<Kind>) -> &'static str {
    match kind {
        None => "String",
        Some(Kind::Value(DataType::I64) | Kind::Milliseconds) => "long",
        Some(Kind::Value(DataType::Bool)) => "boolean",
        Some(Kind::Value(DataType::Host(_))) => "$1",
        Some(Kind::Index) => "int",
        Some(Kind::Data) => "D",
        Some(other) => usual_type_name(other),
    }
}

fn math(name: &str, operands: &str) -> String {
    match name {
        "trunc" | "log2" | "asinh" | "acosh" | "atanh" => format!("{name}({operands})"),
        "nearbyint" => format!("Math.rint({operands})"),
        "fabs" | "fmin" | "fmax" => format!("Math.{}({operands})", &name[1..]),
        _ => format!("Math.{name}({operands})"),
    }
}

fn compare(comparison: Comparison, kind: Kind) -> &'static str {
    let is_order = !matches!(comparison, Comparison::Equal | Comparison::NotEqual);
    if is_order && matches!(kind, Kind::State | Kind::Outcome) {
        "$0.compareTo($2) $1 0"
    } else {
        "$0 $1 $2"
    }
}

fn head(printer: &Printer<'_>, id: ProcedureId, procedure: &Procedure) -> Vec<String> {
    let parameters = printer.parameters(procedure, |_, name, kind| format!("{kind} {name}"));
    let result = procedure.result.map_or("void".to_owned(), |kind| printer.type_name(kind));
    vec![format!("private {result} {}({parameters}) {{", printer.names.procedures[id.index()])]
}
