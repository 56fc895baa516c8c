//! What the rules of a cycle derive.

use crate::Literal;

/// The least model of `rules` over `count` members, if every literal that is not a `member` has the
/// value `others`.
pub(crate) fn derivable(
    count: usize,
    rules: &[(usize, Vec<Literal>)],
    member: impl Fn(Literal) -> Option<usize>,
    others: bool,
) -> Vec<bool> {
    let mut readers = vec![Vec::new(); count];
    let mut missing = vec![0_usize; rules.len()];
    for (rule, (_, body)) in rules.iter().enumerate() {
        for &literal in body {
            match member(literal) {
                Some(member) => readers[member].push(rule),
                None if others => continue,
                None => {}
            }
            missing[rule] += 1;
        }
    }
    let mut holds = vec![false; count];
    let mut fired: Vec<usize> = (0..rules.len()).filter(|&rule| missing[rule] == 0).collect();
    while let Some(rule) = fired.pop() {
        let head = rules[rule].0;
        holds[head] = true;
        for reader in std::mem::take(&mut readers[head]) {
            missing[reader] -= 1;
            fired.extend((missing[reader] == 0).then_some(reader));
        }
    }
    holds
}
