//! Runs a backend of your own. The example needs none of the crate's features.

mod textbook;

use problog_bdd::{BddError, Formula, Limits};

fn main() -> Result<(), BddError> {
    // Two of three sensors work.
    let mut formula = Formula::default();
    let [a, b, c] = [1, 2, 3].map(|id| formula.variable(id, 0.9));
    let pairs = [[a, b], [a, c], [b, c]].map(|pair| formula.and(&pair));
    let root = formula.or(&pairs);

    let probability = formula.probability(root, &textbook::Textbook, &Limits::default())?.to_f64();
    println!("{probability:.3}");
    assert!((probability - 0.972).abs() < 1e-12);
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
