//! A disjunction of conjunctions, and the rewritings that keep its chance.

use super::super::graph::Gate;
use crate::probability::Chance;
use crate::union_find::UnionFind;

/// A variable, and the value that a term asks of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Literal(u32);

impl Literal {
    pub(super) fn new(variable: usize, value: bool) -> Self {
        Self((variable as u32) << 1 | u32::from(value))
    }

    pub(super) fn variable(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub(super) fn value(self) -> bool {
        self.0 & 1 == 1
    }
}

/// Holds if its literals do, and an event of its own that has the chance `weight`.
#[derive(Clone, Copy)]
pub(super) struct Term<'a> {
    /// In ascending order, and no two of one variable.
    pub(super) literals: &'a [Literal],
    pub(super) weight: Chance,
}

/// A disjunction of terms.
#[derive(Default)]
pub(super) struct Terms {
    literals: Vec<Literal>,
    /// Where each term's literals end, and its weight.
    ends: Vec<(usize, Chance)>,
    pub(super) variables: Vec<Chance>,
}

impl Terms {
    pub(super) fn new(variables: Vec<Chance>) -> Self {
        Self { variables, ..Self::default() }
    }

    pub(super) fn push(&mut self, literals: impl IntoIterator<Item = Literal>, weight: Chance) {
        self.literals.extend(literals);
        self.ends.push((self.literals.len(), weight));
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = Term<'_>> {
        let mut start = 0;
        self.ends.iter().map(move |&(end, weight)| Term {
            literals: &self.literals[std::mem::replace(&mut start, end)..end],
            weight,
        })
    }

    pub(super) fn size(&self) -> usize {
        self.literals.len() + self.ends.len()
    }

    /// The memory of the terms, and of a plan for them.
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.literals[..])
            + size_of_val(&self.ends[..])
            + 2 * size_of_val(&self.variables[..])
    }

    /// In how many terms each variable is.
    pub(super) fn occurrences(&self) -> Vec<u32> {
        let mut counts = vec![0; self.variables.len()];
        self.literals.iter().for_each(|literal| counts[literal.variable()] += 1);
        counts
    }

    /// What is left once `variable` has `value`.
    pub(super) fn given(&self, variable: usize, value: bool) -> Self {
        let mut rest = Self::new(self.variables.clone());
        for Term { literals, weight } in self.iter() {
            if !literals.contains(&Literal::new(variable, !value)) {
                rest.push(literals.iter().copied().filter(|l| l.variable() != variable), weight);
            }
        }
        rest
    }

    /// Rewrites until little changes. Variables keep their numbers.
    pub(super) fn simplified(mut self) -> Self {
        loop {
            let size = self.size();
            self = self.without_twins().without_repeats();
            // Going on to the very end could take as many passes as there are terms.
            if size - self.size() <= size / 64 {
                return self;
            }
        }
    }

    /// Moves a variable of only one term into its weight, and merges literals of the same terms.
    fn without_twins(&self) -> Self {
        let counts = self.occurrences();
        let mut rest = Self::new(self.variables.clone());
        // Every term splits each class of variables into those that it lacks, affirms and denies.
        let mut classes = vec![0; counts.len()];
        let mut successors = vec![[(usize::MAX, 0); 2]];
        let mut values = vec![[false; 2]; counts.len()];
        for (position, term) in self.iter().enumerate() {
            for literal in term.literals {
                let (class, value) = (&mut classes[literal.variable()], literal.value() as usize);
                if successors[*class][value].0 != position {
                    successors[*class][value] = (position, successors.len());
                    successors.push([(usize::MAX, 0); 2]);
                }
                *class = successors[*class][value].1;
                values[literal.variable()][value] = true;
            }
        }
        let mut first_of_class = vec![None; successors.len()];
        let mut is_merged = vec![false; counts.len()];
        for variable in (0..counts.len()).filter(|&variable| counts[variable] > 1) {
            let gate = match values[variable] {
                [false, true] => Gate::And,
                [true, false] => Gate::Or,
                _ => continue,
            };
            let first = *first_of_class[classes[variable]].get_or_insert(variable);
            if first != variable {
                rest.variables[first] = gate.join(rest.variables[first], self.variables[variable]);
                is_merged[variable] = true;
            }
        }

        for Term { literals, mut weight } in self.iter() {
            for &literal in literals {
                if counts[literal.variable()] == 1 {
                    let chance = self.variables[literal.variable()];
                    let chance = if literal.value() { chance } else { chance.complement() };
                    weight = Gate::And.join(weight, chance);
                } else if !is_merged[literal.variable()] {
                    rest.literals.push(literal);
                }
            }
            rest.push([], weight);
        }
        rest
    }

    /// Merges terms with the same literals, and drops those that a lone literal makes redundant.
    fn without_repeats(&self) -> Self {
        let mut suffices = vec![false; 2 * self.variables.len()];
        for term in self.iter().filter(|term| term.weight.fails.is_zero()) {
            if let [only] = term.literals {
                suffices[only.0 as usize] = true;
            }
        }
        let is_needed = |term: &Term| {
            term.literals.len() == 1 || !term.literals.iter().any(|l| suffices[l.0 as usize])
        };
        let mut terms: Vec<_> = self.iter().filter(is_needed).collect();
        terms.sort_by_key(|term| term.literals);
        let mut rest = Self::new(self.variables.clone());
        for same in terms.chunk_by(|left, right| left.literals == right.literals) {
            let weights = same.iter().map(|term| term.weight);
            let weight = weights.fold(Chance::NEVER, |sum, weight| Gate::Or.join(sum, weight));
            rest.push(same[0].literals.iter().copied(), weight);
        }
        rest
    }

    /// Without the variables that are in no term.
    pub(super) fn renumbered(mut self) -> Self {
        let counts = self.occurrences();
        let mut numbers = Vec::with_capacity(counts.len());
        for (chance, count) in std::mem::take(&mut self.variables).into_iter().zip(counts) {
            numbers.push(self.variables.len());
            self.variables.extend((count > 0).then_some(chance));
        }
        self.literals.iter_mut().for_each(|l| *l = Literal::new(numbers[l.variable()], l.value()));
        self
    }

    /// The groups of terms that share no variable, each with its variables numbered from 0, and
    /// the numbers that those have here.
    pub(super) fn components(&self) -> Vec<(Self, Vec<usize>)> {
        let mut sets = UnionFind::new(self.variables.len());
        for pair in self.iter().flat_map(|term| term.literals.windows(2)) {
            sets.union(pair[0].variable() as u32, pair[1].variable() as u32);
        }
        // The first is for terms without literals.
        let mut components = vec![(Self::default(), Vec::new())];
        let mut places = vec![(0, 0); self.variables.len()];
        for (variable, _) in self.occurrences().iter().enumerate().filter(|(_, n)| **n > 0) {
            let least = sets.find(variable as u32) as usize;
            let component = if least == variable { components.len() } else { places[least].0 };
            components.resize_with(components.len().max(component + 1), Default::default);
            let (terms, origins) = &mut components[component];
            places[variable] = (component, origins.len());
            terms.variables.push(self.variables[variable]);
            origins.push(variable);
        }
        for Term { literals, weight } in self.iter() {
            let component = literals.first().map_or(0, |first| places[first.variable()].0);
            let renamed = literals.iter().map(|l| Literal::new(places[l.variable()].1, l.value()));
            components[component].0.push(renamed, weight);
        }
        components
    }
}
