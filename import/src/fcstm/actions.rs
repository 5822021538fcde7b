//! Writes blocks of operations as the actions of a label.

use super::syntax::Operation;

/// A longer block gets a line for each statement.
const LINE_LIMIT: usize = 48;

/// `variables` are the declared names. Any other that is assigned is a temporary.
pub(super) fn write(operations: &[Operation<'_>], variables: &[&str]) -> String {
    let lines = lines(operations, &mut variables.to_vec());
    let line = lines.join("; ");
    if lines.len() < 2 || line.len() <= LINE_LIMIT && !line.contains('{') {
        line
    } else {
        format!("{{\n{}\n}}", indented(lines).join("\n"))
    }
}

fn indented(lines: Vec<String>) -> Vec<String> {
    lines.into_iter().map(|line| format!("  {line}")).collect()
}

fn lines<'a>(operations: &[Operation<'a>], known: &mut Vec<&'a str>) -> Vec<String> {
    let outer = known.len();
    let mut written = Vec::new();
    for operation in operations {
        match operation {
            Operation::Assign(name, value) if known.contains(name) => {
                written.push(format!("{name} = {value}"))
            }
            Operation::Assign(name, value) => {
                written.push(format!("let {name} = {value}"));
                known.push(name);
            }
            Operation::If(test, then, otherwise) => {
                written.push(format!("if [{test}] {{"));
                written.extend(indented(lines(then, known)));
                let mut rest = lines(otherwise, known);
                match &otherwise[..] {
                    [] => rest.push("}".to_owned()),
                    [Operation::If(..)] => rest[0].insert_str(0, "} else "),
                    _ => {
                        rest = [vec!["} else {".to_owned()], indented(rest), vec!["}".to_owned()]]
                            .concat()
                    }
                }
                written.extend(rest);
            }
        }
    }
    known.truncate(outer);
    written
}
