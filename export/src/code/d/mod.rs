//! D, as one module.

use harelkit_model::Type;
use harelkit_model::program::{Interface, Kind, Procedure, ProcedureId};

use super::identifiers::Case;
use super::printer::{Printer, is_query};
use super::syntax::{CAMEL_CLASS, Queue, Syntax, dotted, usual_type_name};
use super::{CURLY_ARITHMETIC, Feature, Language};

pub(super) const LANGUAGE: Language = Language {
    syntax: SYNTAX,
    interface: Interface::Typed,
    files: &[("{{ file }}.d", include_str!("machine.d.j2"))],
    test_files: &[("scenario_test.d", include_str!("test.d.j2"))],
    stub_files: &[("main.d", include_str!("stub.d.j2"))],
    parts: &[CURLY_ARITHMETIC],
    features: {
        use Feature::*;
        &[Name, Prelude, Listener, NoQueue, Stub, Test, BoundCode, Package]
    },
};

const SYNTAX: Syntax = Syntax {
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
    int: |value| if value == i64::MIN { "long.min".to_owned() } else { value.to_string() },
    field: "_$0",
    condition_hook: "_hooks.$0(this$1)",
    action_hook: "_hooks.$0(this$1)",
    notify: "_hooks.onTransition($0, $1, $2)",
    queue: Queue {
        raise: "enqueue($0, Data.init)",
        has_some: "_queueLength > 0",
        has_none: "_queueLength == 0",
        clear: "_queueLength = 0",
        clear_data: "_data = Data.init",
    },
    to_float: "cast(double) $0",
    math: |name, operands| format!("math.{name}({operands})"),
    for_: ["foreach (uint $0; 0 .. $1) {", "foreach (_; 0 .. $1) {"],
    head,
    ..CAMEL_CLASS
};

fn type_name(kind: Option<Kind>) -> &'static str {
    match kind {
        None => "string",
        Some(Kind::Value(Type::Int)) => "long",
        Some(Kind::Index | Kind::Milliseconds) => "uint",
        Some(other) => usual_type_name(other),
    }
}

fn head(printer: &Printer<'_>, id: ProcedureId, procedure: &Procedure) -> Vec<String> {
    let parameters = printer.parameters(procedure, |_, name, kind| format!("{kind} {name}"));
    let result = procedure.result.map_or("void".to_owned(), |kind| printer.type_name(kind));
    let constness = if is_query(procedure) { " const" } else { "" };
    vec![format!("{result} {}({parameters}){constness} {{", printer.names.procedures[id.index()])]
}
