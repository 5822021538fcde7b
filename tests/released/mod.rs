//! Programs that were written against a release. Those in a release's folder are never edited: a
//! change that needs them edited breaks users' programs.

#[path = "0.1/library.rs"]
mod library_0_1;

use std::fs;
use std::path::Path;

use harelkit_export::{Request, Target};
use harelkit_model::{CodeOptions, native};

use crate::toolchain::{languages, shell};

/// For each language: its client, and the command that builds and runs that.
const CLIENTS: [(&str, &str, &str); 9] = [
    ("rust", "client.rs", "rustc --edition 2021 -D warnings client.rs && ./client"),
    ("c", "client.c", "cc -std=c99 -Wall -Wextra -Werror -pedantic -o client *.c && ./client"),
    ("cpp", "client.cpp", "c++ -std=c++17 -Wall -Wextra -Werror -o client client.cpp && ./client"),
    ("python", "client.py", "python3 -W error client.py"),
    ("js", "client.mjs", "node client.mjs"),
    (
        "ts",
        "client.ts",
        "tsc --strict --skipLibCheck --target es2020 --module commonjs --outDir out *.ts && node out/client.js",
    ),
    (
        "go",
        "client.go",
        "for name in gate pulse; do mkdir $name && mv ${name}_machine.go $name; done \
         && go mod init client && go vet ./... && go run .",
    ),
    ("java", "Client.java", "javac -Xlint:all -Werror *.java && java Client"),
    ("d", "client.d", "gdc -Wall -Werror -shared-libphobos -o client *.d && ./client"),
];

/// Runs a client of release 0.1 against today's code for that release's machines.
#[track_caller]
fn run_client(target: &str, options: &CodeOptions, client: &str, command: &str) {
    let release = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/0.1");
    let folder = tempfile::tempdir().unwrap();
    for (name, options) in [("gate.harel", options), ("pulse.harel", &CodeOptions::default())] {
        let document = native::read(&fs::read_to_string(release.join(name)).unwrap()).unwrap().0;
        let mut request = Request::new(&document, name);
        request.options = Some(options);
        let output = Target::named(target).unwrap().export(&request).unwrap();
        harelkit::disk::write_folder(folder.path(), &output.files).unwrap();
    }
    fs::copy(release.join(client), folder.path().join(client)).unwrap();
    shell(folder.path(), command).unwrap_or_else(|output| panic!("{target}: {output}"));
}

#[test]
fn each_client_of_generated_code_still_works() {
    for language in languages().filter(|it| it.name != "csharp") {
        let (_, client, command) = CLIENTS.iter().find(|it| it.0 == language.name).unwrap();
        let options = CodeOptions::default().with(|it| {
            it.listener = true;
            it.thread_safe = language.has_wrapper;
        });
        run_client(language.name, &options, client, command);
    }
}

#[test]
fn the_client_of_kingly_code_still_works() {
    run_client("kingly", &CodeOptions::default(), "client.cjs", "node client.cjs");
}
