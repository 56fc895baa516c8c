//! From proofs to a probability with `problog-trie` and this crate, and no Prolog: the paper's
//! `path(a,d)`.

use problog_bdd::{BddError, Formula, Limits, backends};
use problog_trie::{Gate, ProofTrie};

/// Of the edges ab, ac, bc, cd, ce and ed.
const PROBABILITIES: [f64; 6] = [0.7, 0.8, 0.6, 0.9, 0.8, 0.5];

fn main() -> Result<(), BddError> {
    let mut proofs = ProofTrie::new();
    for path in [&[1, 3][..], &[1, 4, 5], &[0, 2, 3], &[0, 2, 4, 5]] {
        proofs.insert(path);
    }

    let mut formula = Formula::default();
    let root = proofs.translate().fold(|gate| match gate {
        Gate::Fact(edge) => formula.variable(edge, PROBABILITIES[edge as usize]),
        Gate::And(operands) => formula.and(operands),
        Gate::Or(operands) => formula.or(operands),
    });
    let probability = formula.probability(root, &*backends()[0], &Limits::default())?.to_f64();
    println!("{probability:.5}");
    assert!((probability - 0.83096).abs() < 1e-12);
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
