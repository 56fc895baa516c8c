use num_bigint::BigInt;
use problog_syntax::OperatorKind::{Fx, Fy, Xf, Xfx, Xfy, Yf, Yfx};
use problog_syntax::{Operators, Term, TermBuilder};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use crate::laws;

#[rustfmt::skip]
const NAMES: &[&str] = &[
    "a", "e", "x1", "é", "A", "", " ", "-", "+", "*", "^", "=", "\\", "\\+", ":-", "::", ",", "|",
    ";", "!", ".", "..", "+.", ".+", "[]", "{}", "?", "?::", "/*", "/", "~", "mod", "not", "dynamic",
];

#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "(", ")", "[", "]", "{", "}", ",", "|", ".", ". ", " ", "\n", "\r", "'", "\"", "`", "\\", "%",
    "/*", "*/", "0", "0'", "16'", "0x", "1", "1.5", "e", "x", "u", "a", "f(", "X", "_", "é", "→",
    "-", "\\+", ":-", "=", "<", ">", "?::", "dynamic", "\0", "\u{feff}", "#!",
];

fn text() -> impl Strategy<Value = String> {
    let fragment = prop_oneof![9 => select(FRAGMENTS).prop_map(String::from), 1 => any::<char>().prop_map(String::from)];
    vec(fragment, 0..12).prop_map(|fragments| fragments.concat())
}

fn build(fill: impl FnOnce(&mut TermBuilder)) -> Term {
    let mut builder = TermBuilder::default();
    fill(&mut builder);
    builder.finish()
}

fn terms() -> impl Strategy<Value = Term> {
    let leaf = prop_oneof![
        6 => select(NAMES).prop_map(Term::atom),
        1 => text().prop_map(|name| Term::atom(&name)),
        1 => text().prop_map(|text| Term::string(&text)),
        3 => (-2..3i64).prop_map(Term::integer),
        1 => any::<i128>().prop_map(|value| build(|builder| builder.big_integer(BigInt::from(value)))),
        1 => any::<f64>().prop_map(Term::float),
        1 => (0..3usize).prop_map(|index| build(|builder| builder.variable(index, None))),
    ];
    let tree = leaf.prop_recursive(5, 24, 2, |inner| {
        prop_oneof![
            8 => (select(NAMES), vec(inner.clone(), 1..3)).prop_map(|(name, arguments)| Term::compound(name, &arguments)),
            1 => vec(inner, 0..3).prop_map(|items| Term::list(&items)),
        ]
    });
    // Copying numbers the variables as reading does.
    tree.prop_map(|term| term.root().to_term())
}

/// The default table after a few calls of `op/3`, some of which are refused.
fn tables() -> impl Strategy<Value = Operators> {
    let definition = (
        select(&[0, 1, 200, 500, 1000, 1200][..]),
        select(&[Fx, Fy, Xf, Xfx, Xfy, Yf, Yfx][..]),
        select(NAMES),
    );
    vec(definition, 0..16).prop_map(|definitions| {
        let mut operators = Operators::default();
        for (priority, kind, name) in definitions {
            operators.define(priority, kind, name).ok();
        }
        operators
    })
}

proptest! {
    #![proptest_config(Config {
        cases: 10_000,
        rng_seed: RngSeed::Fixed(2011),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn quoted_text_reads_back(term in terms(), operators in tables()) {
        laws::parser::check_writing(&term, &operators);
    }

    #[test]
    fn any_text_gives_terms_or_errors(text in text(), operators in tables(), offset in 0..3usize) {
        laws::lexer::check(&text, offset, &operators);
        laws::parser::check(&text, operators);
    }

    #[test]
    fn so_does_a_damaged_program(term in terms(), noise in select(FRAGMENTS), at in 0..40usize) {
        let mut text = format!("op(200, xfy, a). {term} .
{term:?} .
");
        text.insert_str(text.floor_char_boundary(17 + at), noise);
        laws::lexer::check(&text, 0, &Operators::default());
        laws::parser::check(&text, Operators::default());
    }
}
