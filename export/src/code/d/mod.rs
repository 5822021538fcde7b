//! D, as one module.

use harelkit_model::program::{Conventions, Interface, Kind, Procedure, ProcedureId};

use super::identifiers::Case;
use super::printer::Printer;
use super::syntax::{
    CAMEL_CLASS, Copying, DATA, Data, METHODS, Methods, NO_COPYING, Syntax, dotted, int_name,
    usual_type_name,
};
use super::{Feature, Language};

pub(super) const LANGUAGE: Language = Language {
    syntax: SYNTAX,
    interface: Interface::Typed,
    files: &[("{{ file }}.d", include_str!("machine.d.j2"))],
    test_files: &[("scenario_test.d", include_str!("test.d.j2"))],
    stub_files: &[("main.d", include_str!("stub.d.j2"))],
    parts: &[],
    features: &[Feature::USUAL, &[Feature::BoundCode, Feature::Package]],
};

const SYNTAX: Syntax = Syntax {
    conventions: Conventions { has_optional_arguments: true, ..Conventions::DEFAULT },
    // With the properties of every type, and the members of `Object`.
    keywords: "abstract alias align asm assert auto body bool break byte case cast catch cdouble cent cfloat char \
               class const continue creal dchar debug default delegate delete deprecated do double else enum export \
               extern false final finally float for foreach function goto idouble if ifloat immutable import in \
               inout int interface invariant ireal is lazy long macro mixin module new nothrow null out override \
               package pragma private protected public pure real ref return scope shared short static struct super \
               switch synchronized template this throw true try typeid typeof ubyte ucent uint ulong union unittest \
               ushort version void wchar while with \
               alignof classinfo factory init mangleof max min opCmp opEquals outer sizeof string stringof toHash toString tupleof",
    reserved_files: "core std object etc gcc math name path",
    variant_case: Case::Camel,
    type_name,
    enumerations: dotted("Fault.none"),
    int: |value| match value {
        i64::MIN => "long.min".to_owned(),
        i64::MAX => "long.max".to_owned(),
        _ => value.to_string(),
    },
    field: "_$0",
    condition_hook: "_hooks.$0(this$1)",
    action_hook: "_hooks.$0(this$1)",
    notify: "_hooks.onTransition($0, $1, $2)",
    methods: Methods {
        data: "_data",
        no_data: "Data.init",
        guarded: [
            "scope (failure) cleanUp();\n$0($1);",
            "scope (failure) cleanUp();\nconst Outcome outcome = $0($1);",
        ],
        failure: ["throw new MachineException($0, $1)", ""],
        timer: ["noTimer", "$0"],
        save: Copying {
            first: "return Snapshot(",
            variables: "    variables,",
            field: "    _$0,",
            last: ");",
            ..NO_COPYING
        },
        restore: Copying {
            variables: "variables = snapshot.variables;",
            field: "_$0 = snapshot.$0;",
            ..NO_COPYING
        },
        ..METHODS
    },
    data: Data {
        constant_case: Case::Camel,
        host_zero: "$0.init",
        message: ["Event.$3()", "Event.$3($1)"],
        ..DATA
    },
    cast: "cast($1) $0",
    // A constant that holds a reference could not be passed on.
    declare: ["$1 $0 = $2;"; 2],
    math: |name, operands| format!("math.{name}({operands})"),
    for_: ["foreach (uint $0; 0 .. $1) {", "foreach (_; 0 .. $1) {"],
    head,
    ..CAMEL_CLASS
};

fn type_name(kind: Option<Kind>) -> &'static str {
    match kind {
        None => "string",
        Some(Kind::Index) => "uint",
        Some(other) => int_name(other, "byte short int long ubyte ushort uint")
            .unwrap_or(usual_type_name(other)),
    }
}

fn head(printer: &Printer<'_>, id: ProcedureId, procedure: &Procedure) -> Vec<String> {
    let parameters = printer.parameters(procedure, |_, name, kind| format!("{kind} {name}"));
    let result = procedure.result.map_or("void".to_owned(), |kind| printer.type_name(kind));
    vec![format!("{result} {}({parameters}) {{", printer.names.procedures[id.index()])]
}
