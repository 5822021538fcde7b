//! Turns the options that surround the labels' code into host code.

use std::collections::BTreeMap;

use harelkit_model::HostCode;

use super::{Config, variables};

/// One of StateSmith's languages. Its options are named without their section.
struct Language {
    transpiler: &'static str,
    section: &'static str,
    target: &'static str,
    /// What stands before the name of a variable in generated code.
    path: &'static str,
    header: &'static [&'static str],
    prelude: &'static [&'static str],
    /// Each option, after what the language writes before it.
    base: &'static [(&'static str, &'static str)],
}

const CLASS_BASED: Language = Language {
    transpiler: "",
    section: "",
    target: "",
    path: "this.vars.",
    header: &[],
    prelude: &["Imports"],
    base: &[("extends ", "Extends"), ("implements ", "Implements")],
};

const LANGUAGES: [Language; 6] = [
    Language {
        transpiler: "C99",
        section: "C",
        target: "c",
        path: "machine->vars.",
        header: &["HFileTop", "HFileTopPostIncludeGuard", "HFileIncludes"],
        prelude: &["CFileTop", "CFileIncludes"],
        base: &[],
    },
    Language {
        transpiler: "Cpp",
        section: "Cpp",
        target: "cpp",
        path: "this->vars.",
        header: &[],
        prelude: &[
            "HFileTop",
            "HFileTopPostIncludeGuard",
            "HFileIncludes",
            "CFileTop",
            "CFileIncludes",
        ],
        base: &[(": ", "BaseClassCode")],
    },
    Language {
        transpiler: "JavaScript",
        section: "JavaScript",
        target: "js",
        base: &[("extends ", "ExtendsSuperClass")],
        ..CLASS_BASED
    },
    Language { transpiler: "TypeScript", section: "TypeScript", target: "ts", ..CLASS_BASED },
    Language { transpiler: "Java", section: "Java", target: "java", ..CLASS_BASED },
    Language {
        transpiler: "Python",
        section: "Python",
        target: "python",
        path: "self.vars.",
        base: &[("", "Extends")],
        ..CLASS_BASED
    },
];

const TRANSPILER: &str = "SmRunnerSettings.transpilerId";
const SHARED: [&str; 6] = [
    "FileTop",
    "AutoExpandedVars",
    "VariableDeclarations",
    "DefaultVarExpTemplate",
    "DefaultFuncExpTemplate",
    "DefaultAnyExpTemplate",
];

/// Where no option gives the labels' code anything to refer to, labels stay hooks.
pub(super) fn of(config: &mut Config) -> BTreeMap<String, HostCode> {
    let mut all = BTreeMap::new();
    for language in languages(config) {
        config.take(TRANSPILER);
        let own = language.options().map(|option| language.key(option));
        if own.chain(SHARED.map(str::to_owned)).any(|key| config.has_code(&key)) {
            all.insert(language.target.to_owned(), language.host_code(config));
        }
    }
    all
}

/// The one that is named, else those that have options, else StateSmith's default.
fn languages(config: &Config) -> Vec<&'static Language> {
    let named = config.text(TRANSPILER);
    let has_section =
        |section: &str| config.keys().any(|key| key.split('.').next() == Some(section));
    let is_meant = |it: &&Language| match named {
        "" => has_section(it.section),
        _ => it.transpiler.eq_ignore_ascii_case(named),
    };
    let meant: Vec<_> = LANGUAGES.iter().filter(is_meant).collect();
    let is_default = meant.is_empty() && named.is_empty() && !has_section("CSharp");
    let declares_as_c = config.text("AutoExpandedVars").contains(';');
    if is_default && declares_as_c { vec![&LANGUAGES[0]] } else { meant }
}

impl Language {
    fn key(&self, option: &str) -> String {
        format!("{}.{option}", self.section)
    }

    fn options(&self) -> impl Iterator<Item = &'static str> {
        let base = self.base.iter().map(|it| it.1);
        self.header.iter().chain(self.prelude).copied().chain(base).chain(["ClassCode"])
    }

    fn host_code(&self, config: &mut Config) -> HostCode {
        let [top, expanded, declared, variable, function, any] = SHARED.map(|key| config.take(key));
        let mut take =
            |options: &[&str]| joined(options.iter().map(|it| config.take(&self.key(it))), "\n");
        let mut code = HostCode::default();
        (code.header, code.prelude) = (take(self.header), take(self.prelude));
        let first = if self.header.is_empty() { &mut code.prelude } else { &mut code.header };
        *first = joined([top, std::mem::take(first)], "\n");
        code.members = take(&["ClassCode"]);
        let bases = self.base.iter().map(|&(word, option)| (word, take(&[option])));
        code.base =
            joined(bases.filter(|it| !it.1.is_empty()).map(|it| it.0.to_owned() + &it.1), " ");

        for name in variables::names(self.target, &expanded) {
            code.expansions.insert(name.clone(), format!("{}{name}", self.path));
        }
        if self.target == "c" {
            code.expansions.entry("sm".to_owned()).or_insert_with(|| "machine".to_owned());
        }
        code.variables = joined([declared, expanded], "\n");
        let template = |own: String| self.template(if own.is_empty() { &any } else { &own });
        (code.other_variables, code.other_functions) = (template(variable), template(function));
        code
    }

    fn template(&self, written: &str) -> String {
        let written = written.replace("{AutoVarName()}", "{VarsPath}{AutoNameCopy()}");
        let written =
            if self.target == "c" { written.replace("sm->", "machine->") } else { written };
        written.replace("{VarsPath}", self.path).replace("{AutoNameCopy()}", "$name")
    }
}

fn joined(parts: impl IntoIterator<Item = String>, separator: &str) -> String {
    parts.into_iter().filter(|it| !it.is_empty()).collect::<Vec<_>>().join(separator)
}
