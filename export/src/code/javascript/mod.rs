//! JavaScript and TypeScript, from the same templates: a module of ES2020 with one class.

use harelkit_model::chart::DataType;
use harelkit_model::expression::{Comparison, Operation};
use harelkit_model::program::{
    Conventions, Interface, Kind, Native, Numbers, Procedure, ProcedureId,
};

use super::identifiers::Case;
use super::printer::Printer;
use super::syntax::{
    CAMEL_CLASS, CASE_LABELS, Copying, DATA, Data, METHODS, Methods, NO_COPYING, Switch, Syntax,
    dotted, operator, usual_type_name,
};
use super::{Feature, Language};

pub(super) const ARITHMETIC: (&str, &str) = ("arithmetic", include_str!("arithmetic.j2"));

const PARTS: &[(&str, &str)] = &[
    ARITHMETIC,
    ("declarations", include_str!("declarations.j2")),
    ("driver", include_str!("driver.j2")),
    ("store", include_str!("store.j2")),
    ("machine", include_str!("machine.j2")),
    ("test", include_str!("test.j2")),
    ("stub", include_str!("stub.j2")),
];

pub(super) const JAVASCRIPT: Language = Language {
    syntax: SYNTAX,
    interface: Interface::Typed,
    files: &[("{{ file }}.mjs", "{% set ts = false %}{% include 'machine' %}")],
    test_files: &[("scenario_test.mjs", "{% set ts = false %}{% include 'test' %}")],
    stub_files: &[("main.mjs", "{% set ts = false %}{% include 'stub' %}")],
    parts: PARTS,
    features: &[
        Feature::USUAL,
        Feature::FOR_APPLICATIONS,
        &[Feature::BoundCode, Feature::HostClass, Feature::HostVariables],
    ],
};

pub(super) const TYPESCRIPT: Language = Language {
    syntax: Syntax {
        head: typed_head,
        compare: typed_compare,
        element: "$0!",
        data: Data { unbound_type: "unknown", ..SYNTAX.data },
        ..SYNTAX
    },
    files: &[("{{ file }}.ts", "{% set ts = true %}{% include 'machine' %}")],
    test_files: &[("scenario_test.ts", "{% set ts = true %}{% include 'test' %}")],
    stub_files: &[("main.ts", "{% set ts = true %}{% include 'stub' %}")],
    ..JAVASCRIPT
};

/// What Kingly's JavaScript has too.
pub(super) const SHARED: Syntax = Syntax {
    conventions: Conventions {
        has_optional_arguments: true,
        has_checked_arithmetic: true,
        numbers: Numbers::Floats,
        ..Conventions::DEFAULT
    },
    indent: "  ",
    // Every name of the user's is a property, and those may be keywords.
    keywords: "constructor hasOwnProperty toString valueOf",
    has_free_arithmetic: true,
    data: Data {
        enum_value: "$2",
        unbound_type: "",
        host_zero: "undefined",
        message: ["{ type: $4 }", "{ type: $4, $1 }"],
        argument: "$0: $1",
        unpack: "this._unpack($0)",
        ..DATA
    },
    cast: "$0",
    native,
    math,
    compare,
    same_text: "$0 === $2",
    switch: Switch { empty_default: "", ..CASE_LABELS },
    ..CAMEL_CLASS
};

const SYNTAX: Syntax = Syntax {
    variant_case: Case::Pascal,
    type_name,
    enumerations: dotted("Fault.None"),
    field: "this._$0",
    variable: "this.variables.$0",
    call: "this._$0($1)",
    condition_hook: "answer(this._hooks.$0(this$1), $2)",
    action_hook: "this._hooks.$0(this$1)",
    notify: "this._hooks.onTransition($0, $1, $2)",
    methods: Methods {
        data: "this.data",
        no_data: "undefined",
        send: "this.send($0)",
        // A call that is always made keeps the engine from inlining the step.
        publish: "if (this._isWatched) this._publish()",
        guarded: [
            "try {\n  this._$0($1);\n\
             } catch (thrown) {\n  this._cleanUp();\n  throw thrown;\n}",
            "let outcome;\ntry {\n  outcome = this._$0($1);\n\
             } catch (thrown) {\n  this._cleanUp();\n  throw thrown;\n}",
        ],
        failure: ["throw new MachineError($0, $1)", ""],
        timer: ["undefined", "$0"],
        save: Copying {
            first: "return {",
            variables: "  variables: { ...this.variables },",
            field: "  $0: this._$0,",
            array: Some("  $0: [...this._$0],"),
            last: "};",
            ..NO_COPYING
        },
        restore: Copying {
            variables: "this.variables = { ...snapshot.variables };",
            field: "this._$0 = snapshot.$0;",
            array: Some("this._$0 = [...snapshot.$0];"),
            ..NO_COPYING
        },
        ..METHODS
    },
    declare: ["const $0 = $2;", "let $0 = $2;"],
    for_: ["for (let $0 = 0; $0 < $1; $0++) {"; 2],
    head,
    ..SHARED
};

fn type_name(kind: Option<Kind>) -> &'static str {
    match kind {
        None => "string",
        Some(Kind::Value(DataType::Bool)) => "boolean",
        Some(Kind::Value(DataType::Enum(_))) => "$0",
        Some(Kind::Value(DataType::Host(_))) => "$0 | undefined",
        Some(Kind::Value(_) | Kind::Index | Kind::Milliseconds) => "number",
        Some(Kind::Data) => "Data | undefined",
        Some(other) => usual_type_name(other),
    }
}

fn native(native: Native) -> Option<&'static str> {
    match native {
        // JavaScript's own bit operators cut to 32 bits.
        Native::Operation(Operation::BitAnd) => Some("Number(BigInt($0) & BigInt($1))"),
        Native::Operation(Operation::BitOr) => Some("Number(BigInt($0) | BigInt($1))"),
        Native::Operation(Operation::BitXor) => Some("Number(BigInt($0) ^ BigInt($1))"),
        Native::Operation(Operation::Minimum) => Some("Math.min($0, $1)"),
        Native::Operation(Operation::Maximum) => Some("Math.max($0, $1)"),
        Native::Operation(Operation::Narrow) => Some("Math.fround($0)"),
        Native::IntQuotient => Some("Math.trunc($0 / $1)"),
        Native::ShiftedLeft => Some("$0 * Math.pow(2, $1)"),
        Native::ShiftedRight => Some("Math.floor($0 / Math.pow(2, $1))"),
        Native::KeptFault => Some("fault"),
        Native::KeepFault => Some("failed($0)"),
        other => operator(other),
    }
}

fn math(name: &str, operands: &str) -> String {
    match name {
        "nearbyint" => format!("roundToEven({operands})"),
        "fabs" | "fmin" | "fmax" => format!("Math.{}({operands})", &name[1..]),
        _ => format!("Math.{name}({operands})"),
    }
}

fn compare(comparison: Comparison, _: Kind) -> &'static str {
    if matches!(comparison, Comparison::Equal | Comparison::NotEqual) {
        "$0 $1= $2"
    } else {
        "$0 $1 $2"
    }
}

/// TypeScript takes a value to stay what it was last compared with, even across a hook, and then
/// refuses the next comparison. A cast keeps it from that.
fn typed_compare(comparison: Comparison, kind: Kind) -> &'static str {
    let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
    match kind {
        Kind::Value(DataType::Bool) if is_equality => "($0 as boolean) $1= $2",
        Kind::Value(DataType::Enum(_)) if is_equality => "($0 as string) $1= $2",
        Kind::Value(_) if is_equality => "($0 as number) $1= $2",
        Kind::State if is_equality => "($0 as State) $1= $2",
        _ => compare(comparison, kind),
    }
}

fn head(printer: &Printer<'_>, id: ProcedureId, procedure: &Procedure) -> Vec<String> {
    let parameters = printer.parameters(procedure, |_, name, _| name.to_owned());
    vec![format!("_{}({parameters}) {{", printer.names.procedures[id.index()])]
}

fn typed_head(printer: &Printer<'_>, id: ProcedureId, procedure: &Procedure) -> Vec<String> {
    let parameters = printer.parameters(procedure, |_, name, kind| format!("{name}: {kind}"));
    let result = procedure.result.map_or("void".to_owned(), |kind| printer.type_name(kind));
    vec![format!("private _{}({parameters}): {result} {{", printer.names.procedures[id.index()])]
}
