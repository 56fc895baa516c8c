//! The marginals of a program, from any source, and how two sets of them differ.

use std::collections::BTreeMap;

use anyhow::{Context, Result};

use crate::exact;
use crate::expected::Answer;

/// For a program whose atoms were renamed: the key of each query's original, under its own key.
pub(super) type Originals = BTreeMap<String, String>;

/// Each answer under the key of its original atom, so that variants of a program compare.
#[derive(Debug)]
pub(super) struct Answers(BTreeMap<String, Answer>);

pub(super) fn key(atom: &str) -> Result<String> {
    let term = atom.parse().ok().with_context(|| format!("cannot read the atom {atom}"))?;
    Ok(exact::key(&term))
}

impl Answers {
    pub(super) fn new(answers: Vec<Answer>, originals: &Originals) -> Result<Self> {
        let entry = |answer: Answer| {
            let key = key(&answer.atom)?;
            Ok((originals.get(&key).cloned().unwrap_or(key), answer))
        };
        answers.into_iter().map(entry).collect::<Result<_>>().map(Self)
    }

    /// Reads lines of the form `atom: probability`.
    pub(super) fn read(lines: &[&str], originals: &Originals) -> Result<Self> {
        let answer = |line: &&str| {
            let parts = line.rsplit_once(':');
            let answer =
                parts.and_then(|(atom, p)| Some(Answer::exact(atom, p.trim().parse().ok()?)));
            answer.with_context(|| format!("cannot read the answer {line:?}"))
        };
        Self::new(lines.iter().map(answer).collect::<Result<_>>()?, originals)
    }

    /// The first difference. An answer that one side leaves out has probability 0 there.
    pub(super) fn fault(&self, reference: &Self) -> Option<String> {
        let differing = reference.0.iter().find_map(|(key, right)| {
            let (atom, found) =
                self.0.get(key).map_or((&right.atom, 0.0), |a| (&a.atom, a.probability));
            (!right.accepts(found))
                .then(|| format!("{atom} is {found:?}, not {:?}", right.probability))
        });
        differing.or_else(|| {
            let mut others = self.0.iter().filter(|(key, _)| !reference.0.contains_key(*key));
            let (_, extra) = others.find(|(_, answer)| answer.probability != 0.0)?;
            Some(format!("{} is {:?}, not 0", extra.atom, extra.probability))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fault(found: &[&str], reference: &[&str]) -> Option<String> {
        let read = |lines| Answers::read(lines, &Originals::new()).unwrap();
        read(found).fault(&read(reference))
    }

    #[test]
    fn the_tolerance_is_relative_however_few_digits_are_printed() {
        assert_eq!(fault(&[" f(a, 'b'):\t1.0000009e-30 "], &["f(a,b): 1e-30"]), None);
        assert!(fault(&["a: 1.000002e-30"], &["a: 1e-30"]).is_some());
        assert!(fault(&["a: 0.123451"], &["a: 0.12345"]).is_some());
        assert!(fault(&["a: nan"], &["a: 0.5"]).is_some());
    }

    #[test]
    fn an_answer_that_is_left_out_is_zero() {
        assert_eq!(fault(&["a: 0.5", "b: 0"], &["a: 0.5", "c: 0"]), None);
        assert_eq!(fault(&["a: 0.5"], &["a: 0.5", "b: 0.1"]).unwrap(), "b is 0.0, not 0.1");
        assert_eq!(fault(&["a: 0.5", "b: 0.1"], &["a: 0.5"]).unwrap(), "b is 0.1, not 0");
    }
}
