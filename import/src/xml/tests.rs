use super::*;

fn fault(text: &str) -> String {
    let error = Tree::parse(text).unwrap_err();
    format!("{}:{} {}", error.place.line.unwrap(), error.place.column.unwrap(), error.message)
}

#[test]
fn spans_point_at_the_spelling_whatever_the_line_ends() {
    let text =
        "\u{feff}<a>\r\n<b k='1 &lt; 2'>é\r\n&amp;<![CDATA[<x>]]><!-- c -->!<c/>tail</b></a>";
    let tree = Tree::parse(text).unwrap();
    let b = tree.root().child("b").unwrap();
    let (name, value) = b.attributes().next().unwrap();
    assert_eq!((name, value.value, &text[value.span]), ("k", "1 < 2", "1 &lt; 2"));
    assert_eq!(b.texts().map(|it| it.value).collect::<Vec<_>>(), ["é\n&<x>!", "tail"]);
    assert_eq!(&text[b.text().span], "é\r\n&amp;<![CDATA[<x>]]><!-- c -->!");
    assert!(text[b.span()].starts_with("<b k") && text[b.span()].ends_with("tail</b>"));
    assert!(text[b.content_span().unwrap()].ends_with("<c/>tail"));
    assert_eq!(b.child("c").unwrap().content_span(), None);
}

#[test]
fn a_prefix_is_bound_only_inside_its_element() {
    let text = "<a xmlns='one' xmlns:p='two'><p:b xmlns:p='three'><c/></p:b><p:d/></a>";
    let tree = Tree::parse(text).unwrap();
    let names: Vec<_> = tree.root().descendants().map(|it| (it.name(), it.namespace())).collect();
    assert_eq!(names, [("b", "three"), ("c", "one"), ("d", "two")]);
}

#[test]
fn faults_have_a_line_and_a_column() {
    assert_eq!(
        fault("<a>\n  <b></a>"),
        "2:6 the XML is broken: expected `</b>`, but `</a>` was found"
    );
    assert_eq!(fault("<a>\n<b>"), "2:4 the XML is broken: the file is cut short inside `<b>`");
    assert_eq!(fault("<a k=1/>"), "1:6 the XML is broken: an attribute's value must be in quotes");
    assert!(fault("<a/><b/>").contains("second root"));
    assert!(fault("<p:a/>").contains("xmlns:p"));
}

#[test]
fn declared_entities_are_not_expanded() {
    let declaration = "<!DOCTYPE a [<!ENTITY word 'text'>]>";
    assert!(fault(&format!("{declaration}<a>&word;</a>")).contains("`&word;`"));
    assert!(fault(&format!("{declaration}<a k='&word;'/>")).contains("`&word;`"));
}

#[test]
fn depth_is_limited() {
    assert!(fault(&"<a>".repeat(100_000)).contains("limit of 1000"));
}
