//! C++17 in one header, without the heap or exceptions.

use harelkit_model::program::{
    Conventions, DataPassing, ErrorReporting, Interface, Kind, Procedure, ProcedureId, Stmt,
};

use super::identifiers::Case;
use super::printer::Printer;
use super::syntax::{
    CURLY, Copying, DATA, Data, Enumerations, METHODS, Methods, NO_COPYING, Syntax, int_name,
    usual_type_name,
};
use super::{Feature, Language, c};

pub(super) const LANGUAGE: Language = Language {
    syntax: SYNTAX,
    interface: Interface::Typed,
    files: &[("{{ file }}.hpp", include_str!("machine.hpp.j2"))],
    test_files: &[("scenario_test.cpp", include_str!("test.cpp.j2"))],
    stub_files: &[("main.cpp", include_str!("stub.cpp.j2"))],
    parts: &[c::CRITICAL, ("inbox", include_str!("inbox.hpp.j2"))],
    features: &[
        Feature::USUAL,
        &[
            Feature::EventData,
            Feature::BoundCode,
            Feature::Package,
            Feature::ThreadSafe,
            Feature::Sigint,
            Feature::HostClass,
            Feature::HostVariables,
        ],
    ],
};

const SYNTAX: Syntax = Syntax {
    conventions: Conventions {
        data: DataPassing::Borrowed,
        errors: ErrorReporting::Kept,
        has_optional_arguments: true,
        ..Conventions::DEFAULT
    },
    depth: 1,
    keywords: c::KEYWORDS,
    // What the C library has in the global namespace.
    reserved_files: "abort abs access acct acos alarm asin atan atan2 brk calloc cbrt ceil clock close cos cosh \
        crypt daemon daylight div drem dup erf exit exp fabs finite floor fma fmax fmin fmod fork \
        free ftime gamma getchar getenv getline gets hypot index j0 j1 jn kill link log log10 log2 \
        malloc nan nice open pause pipe pow printf profil putchar puts qsort raise rand random read \
        realloc remainder remove rename revoke rewind round scanf select signal sin sinh sleep sqrt \
        stat std swab sync system tan tanh time timespec timeval timezone tm trunc truncate uint \
        ulong unlink ushort wait write y0 y1 yn",
    variant_case: Case::Pascal,
    type_name,
    enumerations: Enumerations::Named {
        state: "State::$0",
        event: "$E::$0",
        outcome: "Outcome::$0",
        fault: "Fault::$0",
        no_fault: "Fault::None",
    },
    int: c::int,
    string: c::string,
    field: "$0_",
    condition_hook: "hooks_.$0(*this$1)",
    action_hook: "hooks_.$0(*this$1)",
    notify: "hooks_.on_transition($0, $1, $2)",
    methods: Methods {
        data: "data_",
        no_data: "nullptr",
        guarded: [
            "const Cleanup cleanup{*this};\n$0($1);",
            "const Cleanup cleanup{*this};\nconst Outcome outcome = $0($1);",
        ],
        timer: ["std::nullopt", "$0"],
        save: Copying {
            first: "return {",
            variables: "    variables,",
            field: "    $0_,",
            last: "};",
            ..NO_COPYING
        },
        restore: Copying {
            variables: "variables = snapshot.variables;",
            field: "$0_ = snapshot.$0;",
            ..NO_COPYING
        },
        ..METHODS
    },
    data: Data {
        constant_case: Case::Snake,
        enum_value: "$0::$1",
        unbound_type: "void *",
        host_zero: "$0{}",
        message: ["$0Event{}", "$0Event{$1}"],
        ..DATA
    },
    cast: "static_cast<$1>($0)",
    math: |name, operands| format!("std::{name}({operands})"),
    head,
    ..CURLY
};

const INTS: &str =
    "std::int8_t std::int16_t std::int32_t std::int64_t std::uint8_t std::uint16_t std::uint32_t";

fn type_name(kind: Option<Kind>) -> &'static str {
    match kind {
        None => "std::string_view",
        Some(Kind::Index) => "unsigned",
        Some(Kind::Data) => "const Data *",
        Some(other) => int_name(other, INTS).unwrap_or(usual_type_name(other)),
    }
}

fn head(printer: &Printer<'_>, id: ProcedureId, procedure: &Procedure) -> Vec<String> {
    let parameters = printer.parameters(procedure, |local, name, kind| {
        if Stmt::reads(&procedure.body, local) {
            c::declaration(kind, name)
        } else {
            kind.to_owned()
        }
    });
    let result = procedure.result.map_or("void".to_owned(), |kind| printer.type_name(kind));
    vec![format!("{result} {}({parameters}) {{", printer.names.procedures[id.index()])]
}
