//! Stores the four paths from a to d in the paper's graph, and translates them to a script in which
//! what they share is written once.

use problog_trie::{Gate, ProofTrie};

const EDGES: [&str; 6] = ["ab", "ac", "bc", "cd", "ce", "ed"];

fn main() {
    let mut proofs = ProofTrie::new();
    for path in [&[1, 3][..], &[1, 4, 5], &[0, 2, 3], &[0, 2, 4, 5]] {
        proofs.insert(path);
    }
    let script = proofs.translate();
    print!("{}", script.display(|edge| EDGES[edge as usize]));
    assert_eq!(script.steps().len(), 6);

    // Any meaning can be given to the script. Here it is the length of the shortest path.
    let shortest = script.fold(|gate: Gate<u32>| match gate {
        Gate::Fact(_) => 1,
        Gate::And(lengths) => lengths.iter().sum(),
        Gate::Or(lengths) => lengths.iter().copied().min().unwrap_or(u32::MAX),
    });
    println!("the shortest path has {shortest} edges");
    assert_eq!(shortest, 2);
}

#[test]
fn runs() {
    main();
}
