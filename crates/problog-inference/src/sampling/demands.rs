//! What likelihood weighting needs to know about the rules under the evidence.

use std::ops::Range;

use problog_ground::{Atom, Components, GroundProgram, Literal};
use rustc_hash::FxHashMap;

/// An outcome less likely than this may be drawn more often than it occurs.
const RARE: f64 = 1.0 / 16.0;
/// How many more rare outcomes a world may have on average, for all of them together.
const EXTRA_RARE_OUTCOMES: f64 = 0.5;

/// A rule, in the order in which its literals are sampled if its head is observed.
#[derive(Default)]
pub(super) struct Case {
    /// Those that other rules of the head also test, which tell the rules apart.
    pub selectors: Vec<Literal>,
    pub conditions: Vec<Literal>,
    /// An outcome that no other rule of the head tests. It is set to suit the observation.
    pub switch: Option<Literal>,
}

#[derive(Default)]
pub(super) struct Definition<'a> {
    pub cases: Vec<Case>,
    /// The literals that every rule has.
    pub common: Vec<Literal>,
    /// The longest way down to an outcome, where a cycle is one step.
    pub height: usize,
    /// Where its component is in [`Components::atoms`].
    component: Range<usize>,
    /// The rules of its own component that it is in.
    pub readers: Vec<(Atom, &'a [Literal])>,
}

pub(super) struct Demands<'a> {
    pub program: &'a GroundProgram,
    pub evidence: &'a [Literal],
    pub components: Components,
    definitions: Vec<Definition<'a>>,
    /// The probability that each choice has no outcome.
    pub rests: Vec<f64>,
    /// No outcome is drawn with a lower probability. A rare cause may explain the evidence, and if
    /// it were never drawn, nothing in the weights would show that.
    pub floor: f64,
    /// The atoms and literals that one world may take.
    pub size: usize,
}

impl<'a> Demands<'a> {
    pub(super) fn new(program: &'a GroundProgram, evidence: &'a [Literal]) -> Self {
        let components = program.components(evidence);
        let mut definitions: Vec<_> = program.atoms().map(|_| Definition::default()).collect();
        let (mut start, mut size) = (0, components.atoms().len());
        for members in components.iter() {
            let literals = members.iter().flat_map(|&atom| program.rules(atom).flatten());
            size += literals.clone().count();
            let below = literals.map(|literal| definitions[literal.atom().index()].height + 1);
            let (height, component) = (below.max().unwrap_or(0), start..start + members.len());
            start = component.end;
            for &atom in members {
                let definition = &mut definitions[atom.index()];
                (definition.cases, definition.common) = cases(program, atom);
                (definition.height, definition.component) = (height, component.clone());
                for body in program.rules(atom) {
                    for part in body.iter().map(|literal| literal.atom()) {
                        if components.position(part) == components.position(atom) {
                            definitions[part.index()].readers.push((atom, body));
                        }
                    }
                }
            }
        }
        let rests: Vec<f64> = program.choices().map(|choice| program.rest(choice)).collect();
        let mut is_used = vec![false; rests.len()];
        for outcome in components.atoms().iter().filter_map(|&atom| program.outcome(atom)) {
            is_used[outcome.choice.index()] = true;
        }
        let used = program.choices().filter(|choice| is_used[choice.index()]);
        let masses = used.flat_map(|c| program.probabilities(c).iter().chain([&rests[c.index()]]));
        let rare = masses.filter(|&&mass| mass > 0.0 && mass < RARE).count();
        let floor = RARE.min(EXTRA_RARE_OUTCOMES / rare as f64);
        Self { program, evidence, components, definitions, rests, floor, size }
    }

    pub(super) fn of(&self, atom: Atom) -> &Definition<'a> {
        &self.definitions[atom.index()]
    }

    /// The atoms of the component of `atom`.
    pub(super) fn members(&self, atom: Atom) -> &[Atom] {
        &self.components.atoms()[self.of(atom).component.clone()]
    }
}

/// The rules of an atom, and the literals that they all have. No body may repeat a literal.
fn cases(program: &GroundProgram, head: Atom) -> (Vec<Case>, Vec<Literal>) {
    // The outcomes of one choice are one subject.
    let subject = |literal: Literal| match program.outcome(literal.atom()) {
        Some(outcome) => literal.atom().index() - outcome.position,
        None => literal.atom().index(),
    };
    let mut literals: FxHashMap<Literal, usize> = FxHashMap::default();
    let mut subjects: FxHashMap<usize, usize> = FxHashMap::default();
    for &literal in program.rules(head).flatten() {
        *literals.entry(literal).or_default() += 1;
        *subjects.entry(subject(literal)).or_default() += 1;
    }
    let case = |body: &[Literal]| {
        let (selectors, mut conditions): (Vec<_>, Vec<_>) =
            body.iter().partition(|&&literal| subjects[&subject(literal)] > 1);
        let chance = |(at, literal): (usize, &Literal)| {
            let probability = program.outcome(literal.atom())?.probability;
            Some((at, if literal.is_negated() { 1.0 - probability } else { probability }))
        };
        let outcomes = conditions.iter().enumerate().filter_map(chance);
        let rarest = outcomes.min_by(|a, b| a.1.total_cmp(&b.1));
        let switch = rarest.map(|(at, _)| conditions.remove(at));
        Case { selectors, conditions, switch }
    };
    let cases: Vec<Case> = program.rules(head).map(case).collect();
    let first = program.rules(head).next().unwrap_or_default();
    let common = first.iter().copied().filter(|literal| literals[literal] == cases.len()).collect();
    (cases, common)
}
