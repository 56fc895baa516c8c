use problog_syntax::OperatorKind::{Fx, Fy, Xf, Xfx, Xfy, Yf, Yfx};
use problog_syntax::{OperatorError, OperatorKind, Operators, read_term};

use crate::term;

#[test]
fn user_operators_are_read() {
    let mut operators = Operators::default();
    for kind in [Fx, Fy, Xf, Xfx, Xfy, Yf, Yfx] {
        assert_eq!(OperatorKind::from_name(kind.name()), Some(kind));
        operators.define(9, kind, kind.name()).unwrap();
    }
    operators.define(0, Yfx, "mod").unwrap();
    for (text, expected) in [
        ("fy fy 1", Some("fy(fy(1))")),
        ("1 yf yf", Some("yf(yf(1))")),
        ("fy 1 yf", Some("fy(yf(1))")),
        ("fx 1 yf", Some("yf(fx(1))")),
        ("fy 1 yfx 2", Some("fy(yfx(1,2))")),
        ("1 xfy 2 yfx 3", Some("xfy(1,yfx(2,3))")),
        ("1 xf + 2", Some("xf(1)+2")),
        ("fx fx 1", None),
        ("1 xf xf", None),
        ("1 yfx 2 xfy 3", None),
        ("1 mod 2", None),
    ] {
        assert_eq!(read_term(text, &operators).ok(), expected.map(term), "{text}");
    }
}

#[test]
fn refusals_leave_the_table_alone() {
    let mut operators = Operators::default();
    for (priority, kind, name, expected) in [
        (1201, Xfx, "a", OperatorError::Priority(1201)),
        (1000, Xfy, ",", OperatorError::Reserved(",".into())),
        (200, Fy, "[]", OperatorError::Reserved("[]".into())),
        (1000, Xfy, "|", OperatorError::Bar),
        (1100, Fy, "|", OperatorError::Bar),
        (200, Xf, "+", OperatorError::InfixAndPostfix("+".into())),
    ] {
        assert_eq!(operators.define(priority, kind, name), Err(expected));
    }
    assert!(operators.iter().eq(Operators::default().iter()));
}

#[test]
fn the_table_is_listed_by_name() {
    let operators = Operators::default();
    assert!(operators.iter().is_sorted_by_key(|(name, ..)| name));
    let minus: Vec<_> = operators.iter().filter(|(name, ..)| *name == "-").collect();
    assert_eq!(minus, [("-", 200, Fy), ("-", 500, Yfx)]);
}
