//! Decides which answers stand.
//!
//! A stored answer decides. Without one, each system has a vote for every answer that it gave on some
//! variant of the model, and an answer stands if it has more votes than any that differs from it.

use std::collections::BTreeSet;

use super::answers::Answers;
use super::attempt::Outcome;
use super::marginals::Row;
use super::systems::System;

/// What an answer of ours agrees with.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Confirmation {
    pub by_stored: bool,
    /// On this or on another variant.
    pub peers: BTreeSet<System>,
    /// Our own answers on other variants.
    pub variants: usize,
}

impl Confirmation {
    pub(super) fn is_independent(&self) -> bool {
        self.by_stored || !self.peers.is_empty()
    }
}

type Vote<'a> = (System, &'a Answers);

pub(super) fn judge(rows: &mut [Row]) {
    let findings: Vec<_> = rows.iter().map(|row| findings(row, rows)).collect();
    for (row, (objections, confirmation)) in rows.iter_mut().zip(findings) {
        row.confirmation = confirmation;
        for (attempt, objection) in row.attempts.iter_mut().zip(objections) {
            if let Some(outcome) = objection {
                attempt.outcome = outcome;
            }
        }
    }
}

fn findings(row: &Row, rows: &[Row]) -> (Vec<Option<Outcome>>, Confirmation) {
    let variants = rows.iter().filter(|other| other.instance.model == row.instance.model);
    let attempts = variants.flat_map(|variant| &variant.attempts);
    let votes: Vec<Vote> = attempts.filter_map(|a| Some((a.system, a.answers()?))).collect();
    let objection = |answers: &Answers| match &row.instance.stored {
        Some(stored) => answers.fault(stored).map(Outcome::Wrong),
        None => outvoted(answers, &votes),
    };
    let objections: Vec<_> = row.attempts.iter().map(|a| a.answers().and_then(objection)).collect();
    let standing = row.ours().answers().filter(|_| objections[0].is_none());
    let confirmation = standing.map(|ours| {
        let (own, peers): (Vec<_>, Vec<_>) =
            supporters(ours, &votes).partition(|&system| system == System::Ours);
        Confirmation {
            by_stored: row.instance.stored.is_some(),
            peers: peers.into_iter().collect(),
            variants: own.len().saturating_sub(1),
        }
    });
    (objections, confirmation.unwrap_or_default())
}

fn supporters(answers: &Answers, votes: &[Vote]) -> impl Iterator<Item = System> {
    votes.iter().filter(|vote| vote.1.fault(answers).is_none()).map(|vote| vote.0)
}

fn outvoted(answers: &Answers, votes: &[Vote]) -> Option<Outcome> {
    // Not a number, say.
    if let Some(fault) = answers.fault(answers) {
        return Some(Outcome::Wrong(fault));
    }
    let support = |answers: &Answers| supporters(answers, votes).collect::<BTreeSet<_>>().len();
    let rivals = votes.iter().filter_map(|&(system, rival)| {
        let reason = format!("{} as {} has it", answers.fault(rival)?, system.name());
        Some((support(rival), reason))
    });
    let (strongest, reason) = rivals.max()?;
    match support(answers) {
        own if own > strongest => None,
        own if own == strongest => Some(Outcome::Disputed(reason)),
        _ => Some(Outcome::Wrong(reason)),
    }
}

#[cfg(test)]
mod tests {
    use super::System::{Aspmc, Ddnnf, Ours, Sdd};
    use super::*;

    /// Variants of one model, each with the probabilities of the first few systems.
    fn judged(stored: Option<f64>, variants: &[&[f64]]) -> Vec<Row> {
        let row = |probabilities: &&[f64]| {
            let systems = [Ours, Sdd, Ddnnf, Aspmc].into_iter().zip(*probabilities);
            let attempts: Vec<_> = systems.map(|(system, &p)| (system, Some(p), 1.0)).collect();
            Row::example("model", stored, &attempts)
        };
        let mut rows: Vec<_> = variants.iter().map(row).collect();
        judge(&mut rows);
        rows
    }

    fn outcomes(stored: Option<f64>, variants: &[&[f64]]) -> Vec<&'static str> {
        let rows = judged(stored, variants);
        rows.iter().flat_map(|row| &row.attempts).map(|a| a.outcome.text()).collect()
    }

    #[test]
    fn a_stored_answer_outweighs_any_majority() {
        assert_eq!(outcomes(Some(0.5), &[&[0.4, 0.4, 0.5]]), ["WRONG", "WRONG", "solved"]);
    }

    #[test]
    fn without_one_the_majority_decides() {
        assert_eq!(outcomes(None, &[&[0.5, 0.5, 0.4]]), ["solved", "solved", "WRONG"]);
        assert_eq!(outcomes(None, &[&[0.4, 0.5, 0.5]]), ["WRONG", "solved", "solved"]);
        assert_eq!(outcomes(None, &[&[f64::NAN]]), ["WRONG"]);
    }

    #[test]
    fn our_own_variants_outvote_nobody() {
        assert_eq!(outcomes(None, &[&[0.4, 0.5], &[0.4]]), ["DISPUTED"; 3]);
        assert_eq!(outcomes(None, &[&[0.4], &[0.4], &[0.5]]), ["DISPUTED"; 3]);
    }

    #[test]
    fn a_peer_confirms_every_variant() {
        let rows = judged(None, &[&[0.5, 0.5], &[0.5]]);
        let expected = Confirmation { by_stored: false, peers: [Sdd].into(), variants: 1 };
        assert_eq!(rows[1].confirmation, expected);
        assert!(!judged(None, &[&[0.5], &[0.5]])[0].confirmation.is_independent());
    }
}
