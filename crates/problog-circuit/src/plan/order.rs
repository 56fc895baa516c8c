//! Orders of the choices within a stage.

use problog_bdd::internal::{Layout, arrange};
use problog_ground::{Atom, Choice, Literal};
use rustc_hash::FxHashMap;

use super::Stage;
use crate::compile::Diagrams;
use crate::error::Stop;
use crate::parts::Part;

/// With this few rules, any order will do.
const FEW_RULES: usize = 16;

/// A way to order choices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    /// As the rules use them, dependencies first. It puts a condition above the choices that it
    /// selects among.
    FirstUse,
    /// So that few atoms have rules on both sides of any point, whichever way they depend. The
    /// anchor is the stage's last atom.
    Arranged(Layout),
}

impl Order {
    /// The choices that a stage makes, from the top of its diagrams down, perhaps with repeats.
    pub(crate) fn choices(
        self,
        part: &Part,
        stage: &Stage,
        diagrams: &Diagrams,
    ) -> Result<Vec<Choice>, Stop> {
        let program = &part.program;
        let is_own =
            |atom: &Atom| stage.inputs.binary_search_by_key(atom, |input| input.atom).is_err();
        let choice_of = |atom: Atom| program.outcome(atom).map(|outcome| outcome.choice);
        let mut rules: Vec<(Atom, &[Literal])> = Vec::new();
        for &head in stage.atoms {
            rules.extend(program.rules(head).map(|body| (head, body)));
        }

        let mut atoms: Vec<Atom> = Vec::new();
        if let (Self::Arranged(layout), true) = (self, rules.len() > FEW_RULES) {
            // A stage may search for its share of the budget. That is not charged, so that a better
            // order does not leave less for its diagrams.
            let effort = (diagrams.work_left() / program.rule_count()).saturating_mul(rules.len());
            // All outcomes of a choice are one junction.
            let key =
                |atom| choice_of(atom).and_then(|c| program.outcomes(c).next()).unwrap_or(atom);
            let mut numbers = FxHashMap::from_iter(stage.atoms.last().map(|&last| (key(last), 0)));
            let junctions = rules.iter().map(|&(head, body)| {
                let atoms = body.iter().map(|literal| literal.atom()).filter(is_own).chain([head]);
                let numbered = atoms.map(|atom| {
                    let fresh = numbers.len() as u32;
                    *numbers.entry(key(atom)).or_insert(fresh)
                });
                numbered.collect()
            });
            for rule in arrange(junctions.collect(), layout, effort, diagrams.limits)? {
                atoms.extend(rules[rule as usize].1.iter().map(|literal| literal.atom()));
            }
        }
        for &atom in stage.atoms {
            atoms.push(atom);
            atoms.extend(part.inputs(atom));
        }
        Ok(atoms.into_iter().filter(is_own).filter_map(choice_of).collect())
    }
}
