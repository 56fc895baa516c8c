//! The scanner of simple facts, against the grammar.

use problog_syntax::{OperatorKind, Operators};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use crate::laws::parser::check_scanning;

const LABELS: &[&str] =
    &["", "", "0.5::", "1::", "0 :: ", "2.5e-3::", "1E2::", "1.::", "0'a::", "-1::", "0.5:::"];
const NAMES: &[&str] = &["a", "link_2B", "'A b'", "''", "not", "dynamic", "mod", "'é%'", "'-'"];
const NUMBERS: &[&str] = &["0", "007", "-3", "1.5", "-0.0", "1e3", "-9223372036854775808"];
const LAYOUT: &[&str] = &["\n", "\r\n", " ", "% a.\n", "%\r", " /* b.\n*/", " /*/ */ ", "\n\n\t"];
#[rustfmt::skip]
const NOISE: &[&str] = &[
    " ", "\n", "'", "''", "\\", "é", "X", "_", ".", ",", "(", ")", "-", "e", "0x1", "0'", "Inf",
    "e999", "99999999999999999999", "\"s\"", "[]", ":-", "%", "/*", "*/", "::", "\u{a0}",
];

fn clause() -> impl Strategy<Value = String> {
    let arguments = prop::collection::vec(prop_oneof![select(NAMES), select(NUMBERS)], 0..4);
    let noise = prop::option::weighted(0.3, (select(NOISE), 0..30_usize));
    (select(LABELS), select(NAMES), arguments, select(LAYOUT), noise).prop_map(
        |(label, name, arguments, layout, noise)| {
            let arguments = format!("({})", arguments.join(", ")).replace("()", "");
            let mut text = format!("{label}{name}{arguments}.{layout}");
            if let Some((noise, at)) = noise {
                text.insert_str(text.floor_char_boundary(at), noise);
            }
            text
        },
    )
}

fn operators() -> impl Strategy<Value = Operators> {
    use OperatorKind::{Fx, Fy, Xf, Xfx, Yfx};
    let names = &["::", "a", "-", "A b"];
    let definition = (select(&[0, 1, 700, 1200]), select(&[Fx, Fy, Xf, Xfx, Yfx]), select(names));
    prop::collection::vec(definition, 0..4).prop_map(|definitions| {
        let mut operators = Operators::default();
        for (priority, kind, name) in definitions {
            let _ = operators.define(priority, kind, name);
        }
        operators
    })
}

#[test]
fn the_usual_spellings_are_scanned() {
    let text = "% c\n0.5::a(b,'C/d').\r\n1 :: e( -1, 2.5 ) . /* f. */ g. 'h i'(j).\n";
    assert_eq!(check_scanning(text, text.len(), &Operators::default()), 4);
}

proptest! {
    #![proptest_config(Config {
        cases: 20_000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn what_is_scanned_is_what_the_grammar_reads(
        clauses in prop::collection::vec(clause(), 1..4),
        cut in 0..120_usize,
        operators in operators(),
    ) {
        check_scanning(&clauses.concat(), cut, &operators);
    }
}
