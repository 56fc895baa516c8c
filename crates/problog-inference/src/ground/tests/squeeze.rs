//! The bounds from selected choices, after every step, against exact inference.

use std::cell::Cell;

use problog_bdd::{Limits, backends};
use problog_circuit::{CircuitError, marginals};
use problog_ground::{GroundProgram, Literal};

use super::super::{Bracket, Effort, Span, Squeeze, propagate};
use super::random::generate;
use super::{atoms, define, fact};

/// The last span, after `is_enough` has seen each. A first attempt that is too dear is the one that
/// would have left the evidence whole.
fn squeezed(
    program: &GroundProgram,
    query: Bracket,
    evidence: &[Bracket],
    is_first_too_dear: bool,
    is_enough: &dyn Fn(Span) -> bool,
) -> Result<Span, CircuitError> {
    let fails = Cell::new(is_first_too_dear);
    let attempt = || {
        let fails = fails.take();
        Limits::default().interrupt(std::sync::Arc::new(move || fails))
    };
    let backend = &*backends()[0];
    let effort = Effort { backend, attempt: &attempt, should_stop: &|| false };
    let mut span = propagate(program, &[query], evidence, &|| false)[0];
    Squeeze::new(program, evidence).narrow(query, &mut span, effort, is_enough).map(|()| span)
}

#[test]
fn every_step_holds_the_conditional_probability() {
    let mut uncertain = 0;
    for seed in 0..1500 {
        let (mut program, [query, second, third]) = generate(seed, 9, seed as usize % 3);
        let evidence = &[third, !second][..(seed / 3) as usize % 3];
        let exact = marginals(&program, &[query], evidence, &*backends()[0], &Limits::default());
        let Ok(&[exact]) = exact.as_deref() else { continue };
        uncertain += usize::from((0.01..0.99).contains(&exact));

        // Every fourth case knows its literals only up to a fact that may spoil or help them.
        let (is_blurred, blur) = (seed % 4 == 0, fact(&mut program, 0.1));
        let brackets = [&[query], evidence].concat().into_iter().map(|literal| match is_blurred {
            true => Bracket {
                surely: define(&mut program, &[&[literal, !blur]]),
                possibly: define(&mut program, &[&[literal], &[blur]]),
            },
            false => literal.into(),
        });
        let brackets: Vec<Bracket> = brackets.collect();
        let restricts_evidence = !evidence.is_empty() && seed % 2 == 1;
        let last = squeezed(&program, brackets[0], &brackets[1..], restricts_evidence, &|span| {
            assert!(span.lower <= exact && exact <= span.upper, "seed {seed}: {exact} {span:?}");
            false
        });
        let Span { lower, upper } = last.unwrap();
        assert!(is_blurred || upper - lower < 1e-6, "seed {seed}: {lower} {upper}");
    }
    assert!(uncertain > 300, "only {uncertain} cases were uncertain");
}

/// Two cliques of 25 nodes and a bridge, with the ends hanging on weak links: 0.3 × 0.8 × 0.2.
#[test]
fn bottlenecks_are_found_at_both_ends_and_between() {
    let mut program = GroundProgram::new();
    let nodes = atoms(&mut program, 52);
    let pairs = (1..=50).flat_map(|a| (1..a).map(move |b| (a, b, 0.7)));
    let cliques = pairs.filter(|&(a, b, _)| (a > 25) == (b > 25));
    for (a, b, probability) in cliques.chain([(0, 1, 0.3), (25, 26, 0.8), (50, 51, 0.2)]) {
        let link = fact(&mut program, probability);
        program.add_rule(nodes[a], &[link, nodes[b].into()]);
        program.add_rule(nodes[b], &[link, nodes[a].into()]);
    }
    program.add_rule(nodes[51], &[]);
    let query = Literal::from(nodes[0]).into();
    let span = squeezed(&program, query, &[], false, &|span| span.upper - span.lower < 0.005);
    let Span { lower, upper } = span.unwrap();
    assert!(0.043 < lower && lower < 0.048 && 0.048 < upper && upper < 0.053, "{lower} {upper}");
}
