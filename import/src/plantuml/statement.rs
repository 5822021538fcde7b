//! The grammar of the lines that declare states and arrows.

use harelkit_model::source_map::Span;

/// Where the parts of a statement are in its line.
#[derive(Clone, Debug, Default)]
pub(super) struct Parts {
    /// The state that it is about, or an arrow's source and target.
    pub(super) names: Vec<Span>,
    /// A state's or a note's text, with its quotes.
    pub(super) quoted: Option<Span>,
    /// From the last word before the colon to the end, and what follows the colon.
    pub(super) tail: Span,
    pub(super) after_colon: Option<Span>,
}

#[derive(Debug)]
pub(super) enum Statement {
    State(Declaration),
    Description {
        name: String,
        text: String,
        parts: Parts,
    },
    Arrow(Box<Connection>),
    Note(Note),
    /// Ends a state's block.
    Close,
    /// Ends one region and starts the next.
    Divider,
}

#[derive(Debug, Default)]
pub(super) struct Declaration {
    pub(super) name: String,
    pub(super) display: Option<String>,
    pub(super) stereotypes: Vec<String>,
    /// Each with its `#` or `##`.
    pub(super) paints: Vec<String>,
    pub(super) has_hyperlink: bool,
    /// Each without its `$`.
    pub(super) tags: Vec<String>,
    pub(super) description: Option<String>,
    pub(super) opens: bool,
    pub(super) parts: Parts,
}

#[derive(Debug, PartialEq)]
pub(super) enum End {
    Named(String),
    /// `[*]`
    Star,
    /// `[H]` or `[H*]`, with the state that is written before it.
    History {
        of: Option<String>,
        deep: bool,
    },
    /// `==name==`
    Bar(String),
}

/// The hints to PlantUML's layout in the spelling of an arrow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shaft {
    /// `up`, `down`, `left`, `right` or empty.
    pub direction: &'static str,
    /// The number of dashes.
    pub length: usize,
}

#[derive(Debug)]
pub(super) struct Connection {
    pub(super) source: End,
    pub(super) target: End,
    pub(super) is_reversed: bool,
    pub(super) shaft: Shaft,
    /// What stands in brackets.
    pub(super) styles: Vec<String>,
    /// Those after the source, and those after the target.
    pub(super) stereotypes: [Vec<String>; 2],
    /// Whether it has a cross or a circle at an end, or a colour after one.
    pub(super) has_ornament: bool,
    pub(super) label: String,
    pub(super) parts: Parts,
}

impl Connection {
    pub(super) fn is_hidden(&self) -> bool {
        self.styles.iter().any(|it| it.eq_ignore_ascii_case("hidden"))
    }
}

#[derive(Debug)]
pub(super) enum NoteAnchor {
    Floating {
        name: String,
    },
    /// Without a name, beside the state that came last.
    Beside {
        side: &'static str,
        name: Option<String>,
    },
    /// On the arrow that came last.
    Link,
}

#[derive(Debug)]
pub(super) struct Note {
    pub(super) anchor: NoteAnchor,
    pub(super) paints: Vec<String>,
    /// `None` until the lines that follow have been read.
    pub(super) text: Option<String>,
    pub(super) has_stereotype: bool,
    pub(super) has_comment: bool,
    pub(super) parts: Parts,
}

pub(super) fn parse(line: &str) -> Option<Statement> {
    let is_run_of = |letter| line.len() > 1 && line.chars().all(|it| it == letter);
    if line == "}" || line.replace(' ', "").eq_ignore_ascii_case("endstate") {
        return Some(Statement::Close);
    } else if is_run_of('-') || is_run_of('|') {
        return Some(Statement::Divider);
    }
    (Cursor::new(line).connection().map(|it| Statement::Arrow(Box::new(it))))
        .or_else(|| Cursor::new(line).declaration().map(Statement::State))
        .or_else(|| Cursor::new(line).note().map(Statement::Note))
        .or_else(|| Cursor::new(line).description())
}

fn is_name_letter(letter: char) -> bool {
    let is_symbol = letter.is_whitespace() || "“”«»→".contains(letter);
    letter.is_ascii_alphanumeric() || "_.".contains(letter) || !letter.is_ascii() && !is_symbol
}

/// What is left of a line. Each method skips the white space after what it takes.
struct Cursor<'a> {
    line: &'a str,
    rest: &'a str,
    parts: Parts,
}

impl<'a> Cursor<'a> {
    fn new(line: &'a str) -> Self {
        Self { line, rest: line, parts: Parts::default() }
    }

    /// Where the last thing that was taken ends.
    fn taken(&self) -> usize {
        self.line[..self.line.len() - self.rest.len()].trim_end().len()
    }

    /// Reads something, and tells where it was.
    fn spanned<T>(&mut self, read: fn(&mut Self) -> Option<T>) -> Option<(T, Span)> {
        let start = self.line.len() - self.rest.len();
        read(self).map(|it| (it, start..self.taken()))
    }

    /// Reads the name of a state, and notes where it was.
    fn named<T>(&mut self, read: fn(&mut Self) -> Option<T>) -> Option<T> {
        let (name, span) = self.spanned(read)?;
        self.parts.names.push(span);
        Some(name)
    }

    fn advance(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        taken
    }

    fn take(&mut self, text: &str) -> bool {
        let is_there = self.rest.get(..text.len()).is_some_and(|it| it.eq_ignore_ascii_case(text));
        is_there && !self.advance(text.len()).is_empty()
    }

    fn take_while(&mut self, accepts: impl Fn(char) -> bool) -> &'a str {
        self.advance(self.rest.find(|it| !accepts(it)).unwrap_or(self.rest.len()))
    }

    fn keyword(&mut self, word: &str) -> bool {
        self.rest.get(word.len()..).is_some_and(|it| !it.starts_with(is_name_letter))
            && self.take(word)
    }

    fn between(&mut self, open: &str, close: &str) -> Option<&'a str> {
        let (inside, rest) = self.rest.strip_prefix(open)?.split_once(close)?;
        self.rest = rest.trim_start();
        Some(inside)
    }

    fn word(&mut self) -> Option<String> {
        Some(self.take_while(is_name_letter).to_owned()).filter(|it| !it.is_empty())
    }

    fn quoted(&mut self) -> Option<String> {
        self.between("\"", "\"").or_else(|| self.between("“", "”")).map(str::to_owned)
    }

    fn name(&mut self) -> Option<String> {
        self.quoted().or_else(|| self.word()).filter(|it| !it.is_empty())
    }

    /// `#pink`, `##[dashed]red` or `#pink;line:red`, but not the colon before a description.
    fn paint(&mut self) -> Option<String> {
        let text = self.rest.starts_with('#').then_some(self.rest)?;
        let ends = |&(at, letter): &(usize, char)| match letter {
            ':' => !["line", "text", "back", "header", "dashed", "dotted", "bold"]
                .iter()
                .any(|key| text[..at].ends_with(key)),
            '-' => !text[at + 1..].starts_with(char::is_alphanumeric),
            _ => letter.is_whitespace() || "{<".contains(letter),
        };
        Some(self.advance(text.char_indices().find(ends).map_or(text.len(), |it| it.0)).to_owned())
    }

    /// Takes whatever may follow a name, in any order.
    fn decorations(&mut self, declaration: &mut Declaration) {
        loop {
            if let Some(stereotype) = self.between("<<", ">>") {
                declaration.stereotypes.push(stereotype.trim().to_owned());
            } else if let Some(paint) = self.paint() {
                declaration.paints.push(paint);
            } else if self.between("[[", "]]").is_some() {
                declaration.has_hyperlink = true;
            } else if let Some(tag) = self.take("$").then(|| self.word()).flatten() {
                declaration.tags.push(tag);
            } else {
                return;
            }
        }
    }

    /// The text after a colon. The outer `None` says that something else is there.
    fn tail(&mut self) -> Option<Option<String>> {
        self.parts.tail = self.taken()..self.line.len();
        if self.take(":") {
            self.parts.after_colon = Some(self.line.len() - self.rest.len()..self.line.len());
            Some(Some(self.rest.to_owned()))
        } else {
            self.rest.is_empty().then_some(None)
        }
    }

    fn declaration(mut self) -> Option<Declaration> {
        (self.keyword("state") || self.keyword("frame")).then_some(())?;
        let mut state = Declaration::default();
        let quoted = self.spanned(Self::quoted);
        let is_quoted = quoted.is_some();
        let (mut name, mut display) = (quoted.or_else(|| self.spanned(Self::word))?, None);
        if self.keyword("as") {
            display = match self.spanned(Self::quoted) {
                Some(display) if !is_quoted => Some(display),
                alias => {
                    Some(std::mem::replace(&mut name, alias.or_else(|| self.spanned(Self::word))?))
                }
            };
        }
        (state.name, self.parts.names) = (name.0, vec![name.1]);
        (state.display, self.parts.quoted) = display.unzip();
        self.decorations(&mut state);
        state.opens = (self.take("{") || self.keyword("begin")) && !self.take("}");
        state.description = self.tail()?;
        (!state.name.is_empty()).then_some(Declaration { parts: self.parts, ..state })
    }

    fn description(mut self) -> Option<Statement> {
        let name =
            self.named(Self::name).filter(|it| !matches!(it.as_str(), "title" | "caption"))?;
        Some(Statement::Description { name, text: self.tail()??, parts: self.parts })
    }

    fn end(&mut self) -> Option<End> {
        if self.take("[*]") {
            return Some(End::Star);
        } else if self.rest.starts_with("==") {
            self.take_while(|it| it == '=');
            let name = self.word()?;
            self.take_while(|it| it == '=');
            return Some(End::Bar(name));
        }
        let name = self.name();
        let deep = self.take("[H*]");
        if deep || self.take("[H]") {
            Some(End::History { of: name, deep })
        } else {
            name.map(End::Named)
        }
    }

    fn connection(mut self) -> Option<Connection> {
        let mut decorations = Declaration::default();
        let first = self.named(Self::end)?;
        self.decorations(&mut decorations);
        let first_stereotypes = std::mem::take(&mut decorations.stereotypes);
        let has_first_tip = self.rest.starts_with(['x', 'o']);
        let is_reversed = self.take("<") || self.take("o<");
        let (mut shaft, styles) = self.shaft()?;
        if is_reversed {
            shaft.direction = match shaft.direction {
                "up" => "down",
                "left" => "right",
                "right" => "left",
                "" if shaft.length == 1 => "left",
                _ => "up",
            };
        } else if !self.take(">") {
            return None;
        }
        let after_tip = self.rest.strip_prefix(if is_reversed { "x " } else { "o " });
        let after_tip = after_tip.map(str::trim_start).filter(|it| !it.starts_with(':'));
        self.rest = after_tip.unwrap_or(self.rest);
        let second = self.named(Self::end)?;
        self.decorations(&mut decorations);
        let label = self.tail()?.unwrap_or_default();
        let (source, target) = if is_reversed { (second, first) } else { (first, second) };
        let mut stereotypes = [first_stereotypes, decorations.stereotypes];
        stereotypes.rotate_left(usize::from(is_reversed));
        self.parts.names.rotate_left(usize::from(is_reversed));
        let has_ornament = has_first_tip || after_tip.is_some() || !decorations.paints.is_empty();
        Some(Connection {
            source,
            target,
            is_reversed,
            shaft,
            styles,
            stereotypes,
            has_ornament,
            label,
            parts: self.parts,
        })
    }

    fn shaft(&mut self) -> Option<(Shaft, Vec<String>)> {
        let (mut shaft, mut styles) = (Shaft { direction: "", length: 0 }, Vec::new());
        self.rest = self.rest.strip_prefix('x').unwrap_or(self.rest);
        loop {
            let word = self.rest.split(|it: char| !it.is_ascii_alphabetic()).next()?.to_lowercase();
            let is_direction =
                !word.is_empty() && self.rest[word.len()..].starts_with(['-', '[', '>']);
            let direction = ["up", "down", "left", "right"]
                .into_iter()
                .find(|it| is_direction && it.starts_with(&word));
            let is_end = ["[*]", "[H]", "[H*]"].iter().any(|it| self.rest.starts_with(it));
            if self.take("-") {
                shaft.length += 1;
            } else if let Some(direction) = direction {
                shaft.direction = direction;
                self.advance(word.len());
            } else if !is_end && let Some(list) = self.between("[", "]") {
                styles.extend(list.split([',', ';']).map(|it| it.trim().to_owned()));
            } else {
                return (shaft.length > 0).then_some((shaft, styles));
            }
        }
    }

    fn note(mut self) -> Option<Note> {
        self.keyword("note").then_some(())?;
        let quoted = self.quoted();
        let side = ["left", "right", "top", "bottom"].into_iter().find(|it| self.keyword(it));
        let anchor = if self.keyword("as") {
            NoteAnchor::Floating { name: self.named(Self::word)? }
        } else if self.keyword("on") || self.take("of link") {
            self.keyword("link");
            NoteAnchor::Link
        } else if self.keyword("of") {
            NoteAnchor::Beside {
                side: side?,
                name: self.named(Self::name).or_else(|| self.end().and(None)),
            }
        } else {
            NoteAnchor::Beside { side: side?, name: None }
        };
        let mut decorations = Declaration::default();
        self.decorations(&mut decorations);
        self.take("{");
        let (text, has_stereotype) = (quoted.or(self.tail()?), !decorations.stereotypes.is_empty());
        Some(Note {
            anchor,
            paints: decorations.paints,
            text,
            has_stereotype,
            has_comment: false,
            parts: self.parts,
        })
    }
}
