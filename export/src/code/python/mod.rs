//! Python 3.11 and later, with types.

use harelkit_model::chart::DataType;
use harelkit_model::expression::{Comparison, Operation};
use harelkit_model::program::{
    Conventions, Interface, Kind, Native, Numbers, Procedure, ProcedureId,
};

use super::printer::Printer;
use super::syntax::{
    CASE_LABELS, CURLY, Copying, DATA, Data, Enumerations, METHODS, Methods, NO_COPYING, Switch,
    Syntax, operator, usual_type_name,
};
use super::{Feature, Language};

pub(super) const LANGUAGE: Language = Language {
    syntax: SYNTAX,
    interface: Interface::Typed,
    files: &[("{{ file }}.py", include_str!("machine.py.j2"))],
    test_files: &[("scenario_test.py", include_str!("test.py.j2"))],
    stub_files: &[("main.py", include_str!("stub.py.j2"))],
    parts: &[
        ("declarations", include_str!("declarations.py.j2")),
        ("driver", include_str!("driver.py.j2")),
        ("store", include_str!("store.py.j2")),
    ],
    features: &[
        Feature::USUAL,
        Feature::FOR_APPLICATIONS,
        &[Feature::BoundCode, Feature::ThreadSafe, Feature::HostClass, Feature::HostVariables],
    ],
};

const SYNTAX: Syntax = Syntax {
    conventions: Conventions {
        has_optional_arguments: true,
        has_checked_arithmetic: true,
        numbers: Numbers::Unbounded,
        ..Conventions::DEFAULT
    },
    depth: 1,
    // With the names that class bodies use, which a member of the same name would hide.
    keywords: "and as assert async await break class continue def del elif else except finally for from global if \
               import in is lambda nonlocal not or pass raise return try while with yield bool float int str \
               abstractmethod",
    // The standard modules, which the file would hide or be hidden by.
    reserved_files: "abc aifc annotationlib antigravity argparse array ast asynchat asyncio asyncore atexit \
        audioop base64 bdb binascii bisect builtins bz2 calendar cgi cgitb chunk cmath cmd code \
        codecs codeop collections colorsys compileall compression concurrent configparser contextlib \
        contextvars copy copyreg crypt csv ctypes curses dataclasses datetime dbm decimal difflib \
        dis distutils doctest email encodings ensurepip enum errno faulthandler fcntl filecmp \
        fileinput fnmatch fractions ftplib functools gc genericpath getopt getpass gettext glob \
        graphlib grp gzip hashlib heapq hmac html http idlelib imaplib imghdr imp importlib inspect \
        io ipaddress itertools json keyword lib2to3 linecache locale logging lzma mailbox mailcap \
        marshal math mimetypes mmap modulefinder msilib msvcrt multiprocessing netrc nis nntplib nt \
        ntpath nturl2path numbers opcode operator optparse os ossaudiodev pathlib pdb pickle \
        pickletools pipes pkgutil platform plistlib poplib posix posixpath pprint profile pstats pty \
        pwd py_compile pyclbr pydoc pydoc_data pyexpat queue quopri random re readline reprlib \
        resource rlcompleter runpy sched secrets select selectors shelve shlex shutil signal site \
        smtpd smtplib sndhdr socket socketserver spwd sqlite3 sre_compile sre_constants sre_parse \
        ssl stat statistics string stringprep struct subprocess sunau symtable sys sysconfig syslog \
        tabnanny tarfile telnetlib tempfile termios test textwrap this threading time timeit tkinter \
        token tokenize tomllib trace traceback tracemalloc tty turtle turtledemo types typing \
        unicodedata unittest urllib uu uuid venv warnings wave weakref webbrowser winreg winsound \
        wsgiref xdrlib xml xmlrpc zipapp zipfile zipimport zlib zoneinfo",
    type_name,
    // Members of an enumeration are slow to look up, so each is a constant of the module too.
    enumerations: Enumerations::Named {
        state: "_STATE_$0",
        event: "_EVENT_$0",
        outcome: "_$0",
        fault: "Fault.$0",
        no_fault: "None",
    },
    truth: ["False", "True"],
    field: "self._$0",
    variable: "self.variables.$0",
    call: "self._$0($1)",
    condition_hook: "_answer(self._hooks.$0(self$1), $2)",
    action_hook: "self._hooks.$0(self$1)",
    notify: "self._hooks.on_transition($0, $1, $2)",
    lets_any_event_in: true,
    methods: Methods {
        data: "self.data",
        no_data: "None",
        send: "self.send($0)",
        publish: "if self._subscribers:\n    self._publish()",
        ordinal: ["float($0)", "State(int($0))"],
        guarded: [
            "try:\n    self._$0($1)\nexcept BaseException:\n    self._clean_up()\n    raise",
            "try:\n    outcome = self._$0($1)\nexcept BaseException:\n    self._clean_up()\n    raise",
        ],
        failure: ["raise MachineError($0, $1)", ""],
        timer: ["None", "$0"],
        save: Copying {
            first: "return Snapshot(",
            variables: "    replace(self.variables),",
            field: "    self._$0,",
            array: Some("    tuple(self._$0),"),
            last: ")",
            ..NO_COPYING
        },
        restore: Copying {
            variables: "self.variables = replace(snapshot.variables)",
            field: "self._$0 = snapshot.$0",
            array: Some("self._$0 = list(snapshot.$0)"),
            ..NO_COPYING
        },
        ..METHODS
    },
    data: Data { unbound_type: "object", host_zero: "None", unpack: "self._unpack($0)", ..DATA },
    cast: "$1($0)",
    native,
    math,
    compare,
    not: "not $0",
    and: " and ",
    or: " or ",
    conditional: "$1 if $0 else $2",
    comment: "# $0",
    statement: "$0",
    declare: ["$0 = $2"; 2],
    if_: "if $0:",
    else_if: "elif $0:",
    else_: "else:",
    for_: ["for $0 in range($1):", "for _ in range($1):"],
    loop_: "while True:",
    end: "",
    empty_block: "pass",
    // Without a pattern to open it, a switch is a row of `if`s.
    switch: Switch { open: "", ..CASE_LABELS },
    head,
    ..CURLY
};

fn type_name(kind: Option<Kind>) -> &'static str {
    match kind {
        None => "str",
        Some(Kind::Value(DataType::F64)) => "float",
        Some(Kind::Value(DataType::Host(_))) => "$0 | None",
        Some(Kind::Fault) => "Fault | None",
        Some(Kind::Data) => "Data | None",
        Some(other) => usual_type_name(other),
    }
}

fn native(native: Native) -> Option<&'static str> {
    match native {
        Native::Operation(Operation::Minimum) => Some("min($0, $1)"),
        Native::Operation(Operation::Maximum) => Some("max($0, $1)"),
        Native::Operation(Operation::Narrow) => Some("_single($0)"),
        Native::IntQuotient => Some("$0 // $1"),
        Native::KeptFault => Some("self._fault"),
        Native::KeepFault => Some("self._failed($0)"),
        other => operator(other),
    }
}

fn math(name: &str, operands: &str) -> String {
    match name {
        "nearbyint" => format!("_math(round, {operands})"),
        "fmin" | "fmax" => format!("{}({operands})", &name[1..]),
        _ => format!("_math(math.{name}, {operands})"),
    }
}

fn compare(comparison: Comparison, kind: Kind) -> &'static str {
    match (comparison, kind) {
        (Comparison::Equal, Kind::Fault) => "$0 is $2",
        (Comparison::NotEqual, Kind::Fault) => "$0 is not $2",
        _ => "$0 $1 $2",
    }
}

fn head(printer: &Printer<'_>, id: ProcedureId, procedure: &Procedure) -> Vec<String> {
    let parameters = printer.parameters(procedure, |_, name, kind| format!("{name}: {kind}"));
    let result = procedure.result.map_or("None".to_owned(), |kind| printer.type_name(kind));
    let comma = if parameters.is_empty() { "" } else { ", " };
    vec![format!(
        "def _{}(self{comma}{parameters}) -> {result}:",
        printer.names.procedures[id.index()]
    )]
}
