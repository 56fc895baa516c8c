//! A ground program as a weighted formula in conjunctive normal form.
//!
//! Without cycles, a program means the same as its completion. Only coins have weights, and they
//! determine every other variable, so each world is counted once.

use super::Export;
use crate::{Atom, Choice, GroundProgram, Literal};

/// Atom *n* is variable *n* + 1. The variables of coins and of bodies follow.
fn number(literal: Literal) -> i64 {
    let variable = literal.atom().index() as i64 + 1;
    if literal.is_negated() { -variable } else { variable }
}

#[derive(Default)]
struct Formula {
    variables: i64,
    clause_count: usize,
    clauses: String,
    weights: String,
}

impl Formula {
    fn variable(&mut self) -> i64 {
        self.variables += 1;
        self.variables
    }

    fn clause(&mut self, literals: impl IntoIterator<Item = i64>) {
        self.clause_count += 1;
        self.clauses.extend(literals.into_iter().map(|literal| format!("{literal} ")));
        self.clauses += "0\n";
    }

    /// Makes `whole` equal to the conjunction of `parts`.
    fn equate(&mut self, whole: i64, parts: &[i64]) {
        parts.iter().for_each(|&part| self.clause([-whole, part]));
        self.clause(parts.iter().map(|part| -part).chain([whole]));
    }

    fn conjunction(&mut self, parts: &[i64]) -> i64 {
        if let [only] = parts {
            return *only;
        }
        let whole = self.variable();
        self.equate(whole, parts);
        whole
    }

    /// Each outcome has a coin for its chance given that no earlier one was chosen. This is linear
    /// in the outcomes, and the two weights of every variable sum to 1.
    fn choice(&mut self, program: &GroundProgram, choice: Choice) {
        let probabilities = program.probabilities(choice);
        // Summed from the end, so that no small probability is lost in a subtraction.
        let mut later = vec![program.rest(choice); probabilities.len()];
        for position in (1..later.len()).rev() {
            later[position - 1] = later[position] + probabilities[position];
        }
        let mut none_yet = None;
        let mut outcomes = program.outcomes(choice).zip(probabilities).zip(later).peekable();
        while let Some(((atom, &probability), later)) = outcomes.next() {
            let outcome = number(atom.into());
            let coin = if none_yet.is_some() { self.variable() } else { outcome };
            let total = probability + later;
            let (yes, no) =
                if total > 0.0 { (probability / total, later / total) } else { (0.0, 1.0) };
            self.weights += &format!("c p weight {coin} {yes:?} 0\nc p weight -{coin} {no:?} 0\n");
            if let Some(none_yet) = none_yet {
                self.equate(outcome, &[none_yet, coin]);
            }
            if outcomes.peek().is_some() {
                none_yet =
                    Some(none_yet.map_or(-coin, |before| self.conjunction(&[before, -coin])));
            }
        }
    }

    fn complete(&mut self, program: &GroundProgram, atom: Atom) {
        let bodies: Vec<Vec<i64>> =
            program.rules(atom).map(|body| body.iter().copied().map(number).collect()).collect();
        if let [body] = &bodies[..] {
            return self.equate(number(atom.into()), body);
        }
        let failures: Vec<i64> = bodies.iter().map(|body| -self.conjunction(body)).collect();
        self.equate(-number(atom.into()), &failures);
    }
}

impl Export {
    /// DIMACS text with the weight lines of the model counting competition, unless `should_stop`
    /// says so while cycles are being unrolled.
    ///
    /// Its weighted model count is the probability of the evidence. Each line `c query LITERAL NAME`
    /// gives a unit clause, with which the count is the probability of that query and the evidence.
    /// Each line `c outcome VARIABLE NAME` names an outcome of a choice.
    pub fn to_cnf(&self, should_stop: &dyn Fn() -> bool) -> Option<String> {
        let acyclic = self.without_cycles(should_stop)?;
        let program = &acyclic.program;
        let mut formula = Formula { variables: program.atoms().len() as i64, ..Formula::default() };
        let comment = |kind: &str, literal: Literal, name: &str| {
            format!("c {kind} {} {}\n", number(literal), name.replace(['\n', '\r'], " "))
        };
        let mut comments: String = acyclic
            .queries
            .iter()
            .map(|query| comment("query", query.literal, &query.text))
            .collect();
        program.choices().for_each(|choice| formula.choice(program, choice));
        for atom in program.atoms() {
            match (program.outcome(atom), acyclic.name(atom)) {
                (None, _) => formula.complete(program, atom),
                (Some(_), Some(name)) => comments += &comment("outcome", atom.into(), &name.text),
                (Some(_), None) => {}
            }
        }
        acyclic.evidence.iter().for_each(|&literal| formula.clause([number(literal)]));
        let Formula { variables, clause_count, clauses, weights } = formula;
        Some(format!("c t wmc\np cnf {variables} {clause_count}\n{comments}{weights}{clauses}"))
    }
}
