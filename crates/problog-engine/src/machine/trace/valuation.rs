//! What a proof makes true or false in a ground program, while all other outcomes stay unknown.

use std::collections::VecDeque;

use problog_ground::{Atom, GroundProgram, Literal};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct Valuation {
    known: FxHashSet<Literal>,
    /// For each true atom, a rule whose body was true before it.
    reasons: FxHashMap<Atom, usize>,
}

impl Valuation {
    /// Of the atoms that the `roots` depend on.
    pub(super) fn new(
        program: &GroundProgram,
        roots: &[Literal],
        assumed: impl Iterator<Item = Literal>,
    ) -> Self {
        let mut known = FxHashSet::default();
        for literal in assumed {
            known.insert(literal);
            if let Some(outcome) = program.outcome(literal.atom()).filter(|_| !literal.is_negated())
            {
                let siblings = program.outcomes(outcome.choice).filter(|&a| a != literal.atom());
                known.extend(siblings.map(|sibling| !Literal::from(sibling)));
            }
        }
        let mut valuation = Self { known, reasons: FxHashMap::default() };
        let components = program.components(roots);
        for atoms in components.iter().filter(|atoms| program.outcome(atoms[0]).is_none()) {
            let is_inner = |literal: Literal| {
                !literal.is_negated()
                    && components.position(literal.atom()) == components.position(atoms[0])
            };
            let sure = closure(program, atoms, is_inner, |literal| valuation.holds(literal));
            let possible = closure(program, atoms, is_inner, |literal| !valuation.holds(!literal));
            let refuted = atoms.iter().filter(|atom| !possible.contains_key(atom));
            valuation.known.extend(refuted.map(|&atom| !Literal::from(atom)));
            valuation.known.extend(sure.keys().map(|&atom| Literal::from(atom)));
            valuation.reasons.extend(sure);
        }
        valuation
    }

    pub(super) fn holds(&self, literal: Literal) -> bool {
        self.known.contains(&literal)
    }

    /// The literals that make this one hold: the body of a rule, or what refutes each rule.
    pub(super) fn grounds(&self, program: &GroundProgram, literal: Literal) -> Vec<Literal> {
        let mut rules = program.rules(literal.atom());
        if literal.is_negated() {
            let refutation =
                |body: &[Literal]| body.iter().map(|&part| !part).find(|&p| self.holds(p));
            return rules.filter_map(refutation).collect();
        }
        self.reasons.get(&literal.atom()).and_then(|&rule| rules.nth(rule)).unwrap_or(&[]).to_vec()
    }
}

/// The atoms of a component that follow from the outer literals that pass, each with its first rule.
fn closure(
    program: &GroundProgram,
    atoms: &[Atom],
    is_inner: impl Fn(Literal) -> bool,
    passes: impl Fn(Literal) -> bool,
) -> FxHashMap<Atom, usize> {
    // Each rule that may yet fire: its head, its position, and how many literals it waits for.
    let mut waiting: Vec<(Atom, usize, usize)> = Vec::new();
    let mut uses: FxHashMap<Atom, Vec<usize>> = FxHashMap::default();
    let mut fired = VecDeque::new();
    for &head in atoms {
        for (position, body) in program.rules(head).enumerate() {
            if body.iter().all(|&literal| is_inner(literal) || passes(literal)) {
                let inner = body.iter().filter(|&&literal| is_inner(literal));
                inner
                    .clone()
                    .for_each(|part| uses.entry(part.atom()).or_default().push(waiting.len()));
                let count = inner.count();
                fired.extend((count == 0).then_some((head, position)));
                waiting.push((head, position, count));
            }
        }
    }
    let mut found = FxHashMap::default();
    while let Some((atom, position)) = fired.pop_front() {
        found.entry(atom).or_insert(position);
        for rule in uses.remove(&atom).unwrap_or_default() {
            let (head, position, count) = &mut waiting[rule];
            *count -= 1;
            fired.extend((*count == 0).then_some((*head, *position)));
        }
    }
    found
}
