//! The reliability of a bridge network of five links, and what each link is worth to it.

use problog_bdd::{BddError, Formula, Limits, backends};

/// The links of each way across. Link 4 is the bridge.
const WAYS: [&[u32]; 4] = [&[0, 1], &[2, 3], &[0, 4, 3], &[2, 4, 1]];

fn reliability(works: [f64; 5]) -> Result<f64, BddError> {
    let mut formula = Formula::default();
    let ways = WAYS.map(|way| {
        let link = |&link: &u32| formula.variable(link, works[link as usize]);
        let links: Vec<_> = way.iter().map(link).collect();
        formula.and(&links)
    });
    let some_way = formula.or(&ways);
    Ok(formula.probability(some_way, &*backends()[0], &Limits::default())?.to_f64())
}

fn main() -> Result<(), BddError> {
    let whole = reliability([0.9; 5])?;
    println!("the network works with probability {whole:.5}");
    assert!((whole - 0.97848).abs() < 1e-12);

    for link in 0..5 {
        let mut works = [0.9; 5];
        works[link] = 0.0;
        println!("without link {link}: {:.5}", reliability(works)?);
    }
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
