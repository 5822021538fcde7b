//! The declarations of a `.fcstm` file.

use harelkit_model::expression::syntax::Syntax;
use harelkit_model::label::offset_in;
use harelkit_model::{NESTING_LIMIT, Type, codes};

use super::expression;
use super::tokens::{Cursor, Kind, Problem};

pub(super) struct File<'a> {
    pub(super) variables: Vec<(&'a str, Type, Syntax<'a>)>,
    pub(super) root: State<'a>,
    /// The declarations of the variables, with the white space after them.
    pub(super) definitions: &'a str,
    /// The statements that were skipped.
    pub(super) problems: Vec<Problem>,
}

#[derive(Default)]
pub(super) struct State<'a> {
    pub(super) name: &'a str,
    /// With its quotes.
    pub(super) display_name: Option<&'a str>,
    pub(super) is_pseudo: bool,
    pub(super) children: Vec<State<'a>>,
    pub(super) transitions: Vec<Transition<'a>>,
    pub(super) actions: Vec<Action<'a>>,
    /// Each with its display name, and its declaration as written.
    pub(super) events: Vec<(&'a str, Option<&'a str>, &'a str)>,
    /// All of it as written, and that up to the `{` or `;`.
    pub(super) text: &'a str,
    pub(super) head: &'a str,
}

pub(super) struct Transition<'a> {
    /// A name, `[*]`, or for a forced one `*`.
    pub(super) source: &'a str,
    pub(super) target: &'a str,
    pub(super) is_forced: bool,
    pub(super) event: Option<Path<'a>>,
    pub(super) guard: Option<Syntax<'a>>,
    pub(super) effect: Vec<Operation<'a>>,
    /// All of it, as written.
    pub(super) text: &'a str,
}

/// The name of an event or an action, and where it starts.
pub(super) enum Path<'a> {
    /// `:: Name`
    AtSource(&'a str),
    /// `A.Name`, from the state in which it is written.
    Relative(Vec<&'a str>),
    /// `/A.Name`
    Absolute(Vec<&'a str>),
}

pub(super) struct Action<'a> {
    /// The words that a body has for it.
    pub(super) phase: &'static str,
    pub(super) name: Option<&'a str>,
    pub(super) content: Content<'a>,
    /// All of it, as written.
    pub(super) text: &'a str,
}

pub(super) enum Content<'a> {
    Operations(Vec<Operation<'a>>),
    Abstract,
    Reference(Path<'a>),
}

pub(super) enum Operation<'a> {
    Assign(&'a str, Syntax<'a>),
    If(Syntax<'a>, Vec<Operation<'a>>, Vec<Operation<'a>>),
}

impl<'a> File<'a> {
    /// Each state with its path, before those inside it.
    pub(super) fn states(&self) -> Vec<(String, &State<'a>)> {
        let (mut states, mut pending) = (Vec::new(), vec![(self.root.name.to_owned(), &self.root)]);
        while let Some((path, state)) = pending.pop() {
            pending.extend(
                state.children.iter().rev().map(|child| (format!("{path}.{}", child.name), child)),
            );
            states.push((path, state));
        }
        states
    }
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    problems: Vec<Problem>,
}

/// An error is syntax that is refused, or a file without a state.
pub(super) fn parse(text: &str) -> Result<File<'_>, Problem> {
    let mut parser = Parser { cursor: Cursor::new(text), problems: Vec::new() };
    let mut variables = Vec::new();
    let first = parser.cursor.peek(0);
    while parser.cursor.peek(0).text == "def" {
        parser.recovering(|parser| parser.variable().map(|it| variables.push(it)))?;
    }
    parser.refuse_import()?;
    let root = parser.state(0)?;
    while parser.cursor.take(";") {}
    if !parser.cursor.peek(0).text.is_empty() {
        parser.problems.push(
            parser.cursor.problem(codes::SYNTAX, "a file has one top state, and nothing after it"),
        );
    }
    let definitions = &text[offset_in(text, first.text)..offset_in(text, root.text)];
    Ok(File { variables, root, definitions, problems: parser.problems })
}

impl<'a> Parser<'a> {
    fn recovering(
        &mut self,
        statement: impl FnOnce(&mut Self) -> Result<(), Problem>,
    ) -> Result<(), Problem> {
        let start = self.cursor.position();
        match statement(self) {
            Err(problem) if problem.diagnostic.code == codes::SYNTAX => {
                self.problems.push(problem);
                self.cursor.skip_statement_from(start);
                Ok(())
            }
            other => other,
        }
    }

    fn refuse_import(&self) -> Result<(), Problem> {
        if self.cursor.peek(0).text == "import" && self.cursor.peek(1).kind == Kind::Text {
            return Err(self.cursor.problem(
                codes::UNSUPPORTED,
                "`import` is not supported: copy the imported state into this file",
            ));
        }
        Ok(())
    }

    fn variable(&mut self) -> Result<(&'a str, Type, Syntax<'a>), Problem> {
        self.cursor.expect("def")?;
        let kind = [("int", Type::Int), ("float", Type::Float)]
            .into_iter()
            .find(|it| self.cursor.take(it.0));
        let kind = kind.ok_or_else(|| self.cursor.expected("`int` or `float`"))?.1;
        let name = self.cursor.name()?;
        self.cursor.expect("=")?;
        let value = expression::parse(&mut self.cursor)?;
        self.cursor.expect(";").map(|()| (name, kind, value))
    }

    fn display_name(&mut self) -> Result<Option<&'a str>, Problem> {
        if !self.cursor.take("named") {
            return Ok(None);
        }
        self.cursor
            .take_kind(Kind::Text)
            .map(Some)
            .ok_or_else(|| self.cursor.expected("a name in quotes"))
    }

    fn state(&mut self, depth: usize) -> Result<State<'a>, Problem> {
        if depth == NESTING_LIMIT - 1 {
            return Err(self.cursor.problem(
                codes::LIMIT,
                format!("states are nested deeper than the limit of {NESTING_LIMIT} levels"),
            ));
        }
        let first = self.cursor.peek(0);
        let is_pseudo = self.cursor.take("pseudo");
        self.cursor.expect("state")?;
        let mut state = State {
            name: self.cursor.name()?,
            display_name: self.display_name()?,
            is_pseudo,
            ..State::default()
        };
        if self.cursor.take(";") {
            let text = self.cursor.since(first);
            return Ok(State { text, head: text, ..state });
        }
        self.cursor.expect("{")?;
        state.head = self.cursor.since(first);
        while !self.cursor.take("}") {
            if self.cursor.peek(0).text.is_empty() {
                self.problems.push(self.cursor.expected(&format!("the `}}` of `{}`", state.name)));
                break;
            }
            self.recovering(|parser| parser.member(&mut state, depth))?;
        }
        Ok(State { text: self.cursor.since(first), ..state })
    }

    fn member(&mut self, state: &mut State<'a>, depth: usize) -> Result<(), Problem> {
        self.refuse_import()?;
        match self.cursor.peek(0).text {
            ";" => _ = self.cursor.advance(),
            "state" | "pseudo" => state.children.push(self.state(depth + 1)?),
            "enter" | "exit" | "during" | ">>" => state.actions.push(self.action()?),
            "event" => {
                let first = self.cursor.advance();
                let (name, shown) = (self.cursor.name()?, self.display_name()?);
                let end = self.cursor.expect(";");
                state.events.push((name, shown, self.cursor.since(first)));
                end?;
            }
            _ => state.transitions.push(self.transition()?),
        }
        Ok(())
    }

    fn action(&mut self) -> Result<Action<'a>, Problem> {
        let first = self.cursor.advance();
        if first.text == ">>" {
            self.cursor.expect("during")?;
        }
        let side = ["before", "after"]
            .into_iter()
            .find(|it| !matches!(first.text, "enter" | "exit") && self.cursor.take(it));
        let phase = match (first.text, side) {
            ("enter", _) => "entry",
            ("exit", _) => "exit",
            ("during", None) => "during",
            ("during", Some("before")) => "during before",
            ("during", _) => "during after",
            (_, Some("before")) => ">> during before",
            (_, Some(_)) => ">> during after",
            (_, None) => return Err(self.cursor.expected("`before` or `after`")),
        };
        let is_abstract = self.cursor.take("abstract");
        let name = (self.cursor.peek(0).text != "ref")
            .then(|| self.cursor.take_kind(Kind::Word))
            .flatten();
        let content = if is_abstract {
            self.cursor
                .take_kind(Kind::Documentation)
                .map_or_else(|| self.cursor.expect(";"), |_| Ok(()))?;
            Content::Abstract
        } else if self.cursor.take("ref") {
            let path = self.path()?;
            self.cursor.expect(";").map(|()| Content::Reference(path))?
        } else {
            Content::Operations(self.block(0)?)
        };
        Ok(Action { phase, name, content, text: self.cursor.since(first) })
    }

    fn path(&mut self) -> Result<Path<'a>, Problem> {
        let is_absolute = self.cursor.take("/");
        let mut names = vec![self.cursor.name()?];
        while self.cursor.take(".") {
            names.push(self.cursor.name()?);
        }
        Ok(if is_absolute { Path::Absolute(names) } else { Path::Relative(names) })
    }

    fn transition(&mut self) -> Result<Transition<'a>, Problem> {
        let first = self.cursor.peek(0);
        let is_forced = self.cursor.take("!");
        let mut end = |any: &str| {
            if self.cursor.peek(0).text == any {
                Ok(self.cursor.advance().text)
            } else {
                self.cursor.name()
            }
        };
        let source = end(if is_forced { "*" } else { "[*]" })?;
        self.cursor.expect("->")?;
        let target = if self.cursor.peek(0).text == "[*]" {
            self.cursor.advance().text
        } else {
            self.cursor.name()?
        };
        let mut transition = Transition {
            source,
            target,
            is_forced,
            event: None,
            guard: None,
            effect: Vec::new(),
            text: "",
        };
        let is_local = self.cursor.take("::");
        if is_local || self.cursor.take(":") {
            if self.cursor.take("if") || self.cursor.peek(0).text == "[" {
                transition.guard = Some(self.test()?);
            } else {
                transition.event =
                    Some(if is_local { Path::AtSource(self.cursor.name()?) } else { self.path()? });
            }
            if self.cursor.peek(0).text == "+" {
                return Err(self.cursor.problem(
                    codes::UNSUPPORTED,
                    "combined triggers (`+`) are not supported: put a pseudo state between the two",
                ));
            }
        }
        if self.cursor.take("effect") {
            transition.effect = self.block(0)?;
        } else {
            self.cursor.expect(";")?;
        }
        Ok(Transition { text: self.cursor.since(first), ..transition })
    }

    fn test(&mut self) -> Result<Syntax<'a>, Problem> {
        self.cursor.expect("[")?;
        let test = expression::parse(&mut self.cursor)?;
        self.cursor.expect("]").map(|()| test)
    }

    fn block(&mut self, depth: usize) -> Result<Vec<Operation<'a>>, Problem> {
        self.cursor.expect("{")?;
        let mut operations = Vec::new();
        while !self.cursor.take("}") {
            if self.cursor.take("if") {
                operations.push(self.conditional(depth + 1)?);
            } else if !self.cursor.take(";") {
                let name = self.cursor.name()?;
                self.cursor.expect("=")?;
                operations.push(Operation::Assign(name, expression::parse(&mut self.cursor)?));
                self.cursor.expect(";")?;
            }
        }
        Ok(operations)
    }

    /// After an `if`.
    fn conditional(&mut self, depth: usize) -> Result<Operation<'a>, Problem> {
        if depth > 60 {
            return Err(self
                .cursor
                .problem(codes::LIMIT, "`if` is nested or chained beyond the limit of 60 levels"));
        }
        let (test, then) = (self.test()?, self.block(depth)?);
        let otherwise = match self.cursor.take("else") {
            true if self.cursor.take("if") => vec![self.conditional(depth + 1)?],
            true => self.block(depth)?,
            false => Vec::new(),
        };
        Ok(Operation::If(test, then, otherwise))
    }
}
