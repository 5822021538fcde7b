//! Parses the project's own Rust source, for the tests that enforce the project's rules on it.

use std::path::Path;

use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};

use crate::samples::files;

/// One file, without its tests.
pub(crate) struct Module {
    /// From the root of its crate, as in `editor`, `views`, `canvas`.
    pub(crate) path: Vec<String>,
    pub(crate) is_folder: bool,
    /// Each path that it imports or writes out, with `self` and `super` resolved to `crate`.
    pub(crate) uses: Vec<Vec<String>>,
    /// Each function that is called with a string literal before its last argument, and that string.
    pub(crate) literal_arguments: Vec<(String, String)>,
}

/// The modules of the crate whose source is in this folder.
pub(crate) fn modules(folder: &str) -> Vec<Module> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let sources = files(&root).into_iter().filter(|it| it.extension().is_some_and(|it| it == "rs"));
    let read = |file: std::path::PathBuf| {
        let relative = file.strip_prefix(&root).unwrap().with_extension("");
        let mut path: Vec<String> = relative.iter().map(|it| it.to_str().unwrap().into()).collect();
        path.pop_if(|it| it == "mod" || it == "lib");
        let is_folder = file.ends_with("mod.rs") || file.with_extension("").is_dir();
        let mut module =
            Module { path, is_folder, uses: Vec::new(), literal_arguments: Vec::new() };
        module.visit_file(&syn::parse_file(&std::fs::read_to_string(file).unwrap()).unwrap());
        module
    };
    sources.map(read).filter(|it| !it.path.iter().any(|it| it == "tests")).collect()
}

impl Module {
    fn add_use(&mut self, written: Vec<String>) {
        let ups = written.iter().take_while(|it| *it == "super").count();
        let start = match written[0].as_str() {
            "self" | "super" => &self.path[..self.path.len() - ups],
            _ => return self.uses.push(written),
        };
        self.uses.push([&["crate".to_owned()], start, &written[ups.max(1)..]].concat());
    }

    fn add_tree(&mut self, mut path: Vec<String>, tree: &syn::UseTree) {
        match tree {
            syn::UseTree::Path(it) => {
                path.push(it.ident.to_string());
                return self.add_tree(path, &it.tree);
            }
            syn::UseTree::Group(it) => {
                return it.items.iter().for_each(|it| self.add_tree(path.clone(), it));
            }
            syn::UseTree::Name(it) => path.push(it.ident.to_string()),
            syn::UseTree::Rename(it) => path.push(it.ident.to_string()),
            syn::UseTree::Glob(_) => {}
        }
        self.add_use(path);
    }

    fn add_call<'a>(&mut self, name: String, arguments: impl Iterator<Item = &'a syn::Expr>) {
        for argument in arguments {
            if let syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }) = argument {
                self.literal_arguments.push((name.clone(), text.value()));
            }
        }
    }
}

fn segments(path: &syn::Path) -> Vec<String> {
    path.segments.iter().map(|it| it.ident.to_string()).collect()
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.add_tree(Vec::new(), &item.tree);
    }

    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        if item.ident != "tests" {
            self.path.push(item.ident.to_string());
            visit::visit_item_mod(self, item);
            self.path.pop();
        }
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.add_use(segments(path));
        }
        visit::visit_path(self, path);
    }

    fn visit_expr_call(&mut self, call: &syn::ExprCall) {
        if let syn::Expr::Path(function) = &*call.func {
            self.add_call(segments(&function.path).join("::"), call.args.iter().rev().skip(1));
        }
        visit::visit_expr_call(self, call);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        let arguments =
            call.parse_body_with(Punctuated::<syn::Expr, syn::Token![,]>::parse_terminated);
        arguments.iter().flatten().for_each(|it| self.visit_expr(it));
    }
}
