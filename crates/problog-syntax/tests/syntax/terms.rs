use std::collections::HashSet;

use problog_syntax::{Kind, Term, TermBuilder};

use crate::term;

#[test]
fn subterms_come_in_post_order_with_their_spans() {
    let text = "(a+ -1) * f([X,b])";
    let read = term(text);
    let sources: Vec<_> =
        read.post_order().map(|node| &text[node.span().start..node.span().end]).collect();
    assert_eq!(sources, ["a", "-1", "a+ -1", "X", "b", "]", "b]", "[X,b]", "f([X,b])", text]);
}

#[test]
fn variables_are_numbered_by_first_occurrence() {
    let read = term("f(X, _, a, g(Y, _, X))");
    let names: Vec<_> =
        (0..read.variable_count()).filter_map(|index| read.variable_name(index)).collect();
    assert_eq!(names, ["X", "_", "Y", "_"]);
    assert!(
        read.root()
            .arguments()
            .map(|argument| argument.is_ground())
            .eq([false, false, true, false])
    );

    let inner = read.root().argument(3).unwrap();
    let copy = inner.to_term();
    assert_eq!(copy, term("g(A, B, C)"));
    assert_eq!(copy.to_string(), "g(Y,_,X)");
    assert_eq!(copy.root().span(), inner.span());
}

#[test]
fn equality_is_structural() {
    let texts = ["f(X,Y)", "f( B , A )", "f(X,X)", "0.0", "-0.0", "0", "a", "\"a\"", "'a'"];
    assert_eq!(texts.map(term).into_iter().collect::<HashSet<_>>().len(), texts.len() - 2);
}

#[test]
fn constructors_share_variables() {
    let items = Term::list(&[term("Y"), Term::string("s"), Term::float(0.5)]);
    assert_eq!(Term::compound("f", &[term("X"), items]), term("f(X, [X, \"s\", 0.5])"));
    assert_eq!(Term::compound("f", &[]), Term::atom("f"));
}

#[test]
fn small_big_integers_are_integers() {
    assert_eq!(term("-9223372036854775808").root().kind(), Kind::Integer(i64::MIN));
    assert!(matches!(term("9223372036854775808").root().kind(), Kind::BigInteger(_)));
}

#[test]
fn a_misused_builder_still_gives_a_term() {
    assert_eq!(TermBuilder::default().finish(), term("[]"));

    let mut builder = TermBuilder::default();
    builder.atom("a");
    builder.compound("f", 3);
    assert_eq!(builder.finish(), term("f(a)"));

    let mut builder = TermBuilder::default();
    builder.variable(usize::MAX, Some("X"));
    builder.atom("b");
    let last = builder.finish();
    assert_eq!(last.variable_count(), 0);
    assert_eq!(last, term("b"));
}
