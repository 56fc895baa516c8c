//! Loose bounds on all queries at once, in a few passes over the rules.
//!
//! Fréchet's inequalities hold whatever the dependence. Atoms that need only facts to hold are
//! positively correlated (Harris's inequality), which allows products. Each step rounds outwards.

use problog_ground::{Atom, GroundProgram, Literal};

use super::{Bracket, Span};

/// The bounds of a cycle are valid after any number of sweeps.
const SWEEPS: usize = 8;
/// How far simplification may have moved the probability of one of several outcomes.
const RESCALING: f64 = 1e-11;

const CERTAIN: Span = Span { lower: 1.0, upper: 1.0 };
const IMPOSSIBLE: Span = Span { lower: 0.0, upper: 0.0 };

fn down(value: f64) -> f64 {
    value.next_down().max(0.0)
}

fn up(value: f64) -> f64 {
    value.next_up().min(1.0)
}

fn not(span: Span) -> Span {
    Span { lower: down(1.0 - span.upper), upper: up(1.0 - span.lower) }
}

fn and(first: Span, second: Span, are_increasing: bool) -> Span {
    let lower = match are_increasing {
        true => down(first.lower * second.lower),
        false => down(first.lower - up(1.0 - second.lower)),
    };
    Span { lower, upper: first.upper.min(second.upper) }
}

fn or(first: Span, second: Span, are_increasing: bool) -> Span {
    let added =
        if are_increasing { up(up(1.0 - first.upper) * second.upper) } else { second.upper };
    Span { lower: first.lower.max(second.lower), upper: up(first.upper + added) }
}

struct Propagation<'a> {
    program: &'a GroundProgram,
    spans: Vec<Span>,
    /// Whether more true facts can only make the atom true.
    is_increasing: Vec<bool>,
}

/// Bounds on each query given the evidence. They are [0, 1] where `should_stop` came too soon.
pub(crate) fn propagate(
    program: &GroundProgram,
    queries: &[Bracket],
    evidence: &[Bracket],
    should_stop: &dyn Fn() -> bool,
) -> Vec<Span> {
    const ATOMS_BETWEEN_POLLS: usize = 1 << 12;
    let count = program.atoms().len();
    let (spans, is_increasing) = (vec![Span::UNKNOWN; count], vec![false; count]);
    let mut propagation = Propagation { program, spans, is_increasing };
    let roots: Vec<Literal> = queries.iter().chain(evidence).flat_map(|b| b.literals()).collect();
    let mut steps = 0;
    'components: for members in program.components(&roots).iter() {
        propagation.classify(members);
        for sweep in 0..if members.len() > 1 { SWEEPS } else { 1 } {
            for at in 0..members.len() {
                propagation
                    .update(members[if sweep % 2 == 0 { at } else { members.len() - 1 - at }]);
                steps += 1;
                if steps % ATOMS_BETWEEN_POLLS == 0 && should_stop() {
                    break 'components;
                }
            }
        }
    }
    let observed = evidence.iter().map(|&bracket| propagation.between(bracket));
    let observed = observed.reduce(|all, next| and(all, next, false));
    let given = |&query: &Bracket| {
        let query = propagation.between(query);
        let Some(observed) = observed else { return query.widened() };
        let (yes, no) = (and(query, observed, false), and(not(query), observed, false));
        let lower = if yes.lower > 0.0 { down(yes.lower / (yes.lower + no.upper)) } else { 0.0 };
        let upper = if no.lower > 0.0 { up(yes.upper / (yes.upper + no.lower)) } else { 1.0 };
        Span { lower, upper }.widened()
    };
    queries.iter().map(given).collect()
}

impl Propagation<'_> {
    fn classify(&mut self, members: &[Atom]) {
        members.iter().for_each(|member| self.is_increasing[member.index()] = true);
        let is_increasing = members.iter().all(|&member| match self.program.outcome(member) {
            Some(outcome) => self.program.outcomes(outcome.choice).len() == 1,
            None => (self.program.rules(member).flatten())
                .all(|part| !part.is_negated() && self.is_increasing[part.atom().index()]),
        });
        members.iter().for_each(|member| self.is_increasing[member.index()] = is_increasing);
    }

    fn update(&mut self, atom: Atom) {
        let is_increasing = self.is_increasing[atom.index()];
        self.spans[atom.index()] = match self.program.outcome(atom) {
            Some(outcome) => {
                let error = if is_increasing { 0.0 } else { RESCALING * outcome.probability };
                let upper = (outcome.probability + error).min(1.0);
                Span { lower: (outcome.probability - error).min(upper), upper }
            }
            None => {
                let bodies = self.program.rules(atom).map(|body| {
                    let parts = body.iter().map(|&part| self.of(part));
                    parts.reduce(|all, next| and(all, next, is_increasing)).unwrap_or(CERTAIN)
                });
                bodies.reduce(|any, next| or(any, next, is_increasing)).unwrap_or(IMPOSSIBLE)
            }
        };
    }

    fn of(&self, literal: Literal) -> Span {
        match literal {
            Literal::FALSE => IMPOSSIBLE,
            _ if literal.is_negated() => not(self.spans[literal.atom().index()]),
            _ => self.spans[literal.atom().index()],
        }
    }

    fn between(&self, bracket: Bracket) -> Span {
        Span { lower: self.of(bracket.surely).lower, upper: self.of(bracket.possibly).upper }
    }
}
