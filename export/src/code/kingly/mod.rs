//! What Kingly's compiler, slim, writes: a factory of machines in ES5, as small as can be.

use harelkit_model::expression::{Comparison, Operation};
use harelkit_model::program::{Interface, Kind, Native, Procedure, ProcedureId};

use super::Language;
use super::identifiers::Case;
use super::printer::Printer;
use super::syntax::{CASE_LABELS, CURLY, Switch, Syntax, operator};

pub(super) const LANGUAGE: Language = Language {
    syntax: SYNTAX,
    interface: Interface::Keyed,
    stub_files: &[],
    options: &[],
    files: &[
        (
            "{{ source_file }}.fsm.compiled.js",
            "{% include 'factory' %}\nexport { createStateMachine };\n",
        ),
        (
            "{{ source_file }}.fsm.compiled.cjs",
            "{% include 'factory' %}\nexports.createStateMachine = createStateMachine;\n",
        ),
    ],
    test_files: &[],
    parts: &[
        ("factory", include_str!("factory.js.j2")),
        ("arithmetic", include_str!("arithmetic.js.j2")),
    ],
};

const SYNTAX: Syntax = Syntax {
    indent: "  ",
    depth: 1,
    member_case: Case::Camel,
    variable_case: Case::Camel,
    // A parameter has the name of this field.
    field: "_$0",
    condition_hook: "holds($2)",
    action_list: Some("run($0)"),
    chains_assignments: true,
    native,
    math,
    compare,
    declare: ["var $0 = $2;"; 2],
    for_: ["for (var $0 = 0; $0 < $1; $0++) {"; 2],
    switch: Switch { empty_default: "", ..CASE_LABELS },
    head,
    ..CURLY
};

fn native(native: Native) -> Option<&'static str> {
    match native {
        // JavaScript's own bit operators cut to 32 bits.
        Native::Operation(Operation::BitAnd) => Some("Number(BigInt($0) & BigInt($1))"),
        Native::Operation(Operation::BitOr) => Some("Number(BigInt($0) | BigInt($1))"),
        Native::Operation(Operation::BitXor) => Some("Number(BigInt($0) ^ BigInt($1))"),
        Native::Operation(Operation::Minimum) => Some("Math.min($0, $1)"),
        Native::Operation(Operation::Maximum) => Some("Math.max($0, $1)"),
        Native::Operation(Operation::ToFloat) => Some("$0"),
        Native::HasQueued => Some("queue.length"),
        Native::Dequeue => Some("queue.shift()"),
        Native::ClearQueue => Some("queue = []"),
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

fn head(printer: &Printer<'_>, id: ProcedureId, procedure: &Procedure) -> Vec<String> {
    let parameters: Vec<String> =
        procedure.parameters.iter().map(|&it| printer.local(it)).collect();
    vec![format!("function {}({}) {{", printer.names.procedures[id.index()], parameters.join(", "))]
}
