//! What follows from evidence without any search.

use crate::{GroundProgram, Literal};

/// The literals that are known to hold, by their codes.
struct Known(Vec<bool>);

impl Known {
    fn holds(&self, literal: Literal) -> bool {
        self.0[literal.code() as usize]
    }

    /// Tells whether it is news.
    fn learn(&mut self, literal: Literal) -> bool {
        !std::mem::replace(&mut self.0[literal.code() as usize], true)
    }
}

impl GroundProgram {
    /// For each query, whether it is plainly false given the evidence: by following what the evidence
    /// forces down the rules, and then the consequences up. Others may be impossible too.
    #[doc(hidden)]
    pub fn refuted(&self, queries: &[Literal], evidence: &[Literal]) -> Vec<bool> {
        let mut known = Known(vec![false; 2 * self.atoms().len()]);
        let mut pending = evidence.to_vec();
        while let Some(literal) = pending.pop() {
            if known.learn(literal) {
                self.add_forced(literal, &mut pending);
            }
        }
        for &atom in self.components(queries).iter().flatten() {
            let mut rules = self.rules(atom);
            if self.outcome(atom).is_some() {
                continue;
            } else if rules.clone().all(|body| body.iter().any(|&part| known.holds(!part))) {
                known.learn(!Literal::from(atom));
            } else if rules.any(|body| body.iter().all(|&part| known.holds(part))) {
                known.learn(atom.into());
            }
        }
        queries.iter().map(|&query| known.holds(!query)).collect()
    }

    fn add_forced(&self, literal: Literal, forced: &mut Vec<Literal>) {
        let mut rules = self.rules(literal.atom());
        if literal.is_negated() {
            forced.extend(rules.filter(|body| body.len() == 1).map(|body| !body[0]));
        } else if let Some(outcome) = self.outcome(literal.atom()) {
            let siblings = self.outcomes(outcome.choice).filter(|&atom| atom != literal.atom());
            forced.extend(siblings.map(|atom| !Literal::from(atom)));
        } else if let (Some(only), None) = (rules.next(), rules.next()) {
            forced.extend(only);
        }
    }
}
