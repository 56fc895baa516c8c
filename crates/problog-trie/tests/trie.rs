//! The trie against a plain set of lists, and its script against truth tables.

use std::collections::{BTreeSet, HashSet};

use problog_trie::{Operand, ProofTrie, Script, Step, Top};
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn trie_of<P: AsRef<[u32]>>(proofs: &[P]) -> ProofTrie {
    let mut trie = ProofTrie::new();
    for proof in proofs {
        trie.insert(proof.as_ref());
    }
    trie
}

#[track_caller]
fn check(proofs: &[&[u32]], expected: &str) {
    let script = trie_of(proofs).translate();
    assert_eq!(script.display(|fact| format!("f{fact}")).to_string(), expected);
}

fn holds(script: &Script, world: u32) -> bool {
    let value = |operand: &Operand, steps: &[bool]| match *operand {
        Operand::Fact(fact) => world >> fact & 1 == 1,
        Operand::Step(step) => steps[step],
    };
    let mut steps = Vec::new();
    for step in script.steps() {
        steps.push(match step {
            Step::And(left, right) => value(left, &steps) && value(right, &steps),
            Step::Or(operands) => operands.iter().any(|operand| value(operand, &steps)),
        });
    }
    match script.top() {
        Top::False => false,
        Top::True => true,
        Top::Operand(operand) => value(&operand, &steps),
    }
}

#[test]
fn the_papers_script_for_path_a_d() {
    let names = ["ab", "ac", "bc", "cd", "ce", "ed"];
    let [ab, ac, bc, cd, ce, ed] = [0, 1, 2, 3, 4, 5];
    let proofs: [&[u32]; 4] = [&[ac, cd], &[ac, ce, ed], &[ab, bc, cd], &[ab, bc, ce, ed]];
    assert_eq!(
        trie_of(&proofs).translate().display(|fact| names[fact as usize]).to_string(),
        "n1 = ce ∧ ed\n\
         n2 = cd ∨ n1\n\
         n3 = ac ∧ n2\n\
         n4 = bc ∧ n2\n\
         n5 = ab ∧ n4\n\
         n6 = n3 ∨ n5\n\
         top = n6\n"
    );
}

#[test]
fn scripts_without_steps() {
    check(&[], "top = false\n");
    check(&[&[1, 2], &[]], "top = true\n");
    check(&[&[7]], "top = f7\n");
    check(&[&[7, 8, 9], &[7]], "top = f7\n");
}

#[test]
fn sibling_order_does_not_hide_equal_subtrees() {
    check(
        &[&[1, 3], &[1, 4], &[2, 4], &[2, 3]],
        "n1 = f3 ∨ f4\nn2 = f1 ∧ n1\nn3 = f2 ∧ n1\nn4 = n2 ∨ n3\ntop = n4\n",
    );
}

#[test]
fn common_prefixes_are_stored_once() {
    let trie = trie_of::<&[u32]>(&[&[3, 5, 7], &[3, 5, 9, 7], &[3, 4, u32::MAX], &[3, 5]]);
    assert_eq!((trie.len(), trie.node_count()), (4, 8));
}

#[test]
fn a_proof_of_a_million_facts() {
    let proof: Vec<u32> = (0..1_000_000).collect();
    let trie = trie_of(&[&proof]);
    assert_eq!(trie.translate().steps().len(), proof.len() - 1);
    assert!(trie.contains_subset_of(&proof));
    assert!(trie.proofs().eq([proof]));
}

#[test]
fn subsets_under_a_node_with_very_many_children() {
    let mut trie = ProofTrie::new();
    for fact in 1..200_000 {
        assert!(!trie.contains_subset_of(&[0, fact]));
        assert!(trie.insert(&[0, fact]));
        assert!(trie.contains_subset_of(&[0, fact, fact + 1]));
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn behaves_as_a_set_of_lists(proofs in vec(vec(0..14u32, 0..4), 0..200)) {
        let (mut trie, mut set) = (ProofTrie::new(), BTreeSet::new());
        for proof in proofs {
            prop_assert_eq!(trie.insert(&proof), set.insert(proof));
        }
        prop_assert_eq!(trie.len(), set.len());
        let mut listed: Vec<_> = trie.proofs().collect();
        listed.sort();
        prop_assert_eq!(listed, Vec::from_iter(set));
    }

    #[test]
    fn finds_subsets(
        mut proofs in vec(vec(0..24u32, 2..5), 0..100),
        sorted: bool,
        sets in vec(btree_set(0..24u32, 0..12), 20),
    ) {
        if sorted {
            proofs.iter_mut().for_each(|proof| proof.sort());
        }
        let trie = trie_of(&proofs);
        for set in sets {
            let expected = proofs.iter().any(|proof| proof.iter().all(|fact| set.contains(fact)));
            prop_assert_eq!(trie.contains_subset_of(&Vec::from_iter(set)), expected);
        }
    }

    #[test]
    fn the_script_is_the_disjunction_of_the_proofs(proofs in vec(vec(0..10u32, 1..6), 0..30)) {
        let script = trie_of(&proofs).translate();
        prop_assert_eq!(script.steps().iter().collect::<HashSet<_>>().len(), script.steps().len());
        for world in 0..1u32 << 10 {
            let expected = proofs.iter().any(|proof| proof.iter().all(|f| world >> f & 1 == 1));
            prop_assert_eq!(holds(&script, world), expected);
        }
    }
}

#[test]
fn dot_shares_prefixes_and_keeps_names_as_text() {
    let names = ["a", "\"b\\N&lt;\n\0", "c"];
    let dot = trie_of(&[&[0, 1][..], &[0], &[2]]).to_dot("q", |fact| names[fact as usize]);
    let expected = r#"digraph trie {
  rankdir=LR;
  n0 [label="q", shape=box];
  n1 [label="a", shape=ellipse, peripheries=2];
  n0 -> n1;
  n2 [label="\"b\\N&amp;lt;\n\\u{0}", shape=ellipse, peripheries=2];
  n1 -> n2;
  n3 [label="c", shape=ellipse, peripheries=2];
  n0 -> n3;
}
"#;
    assert_eq!(dot, expected);
}
