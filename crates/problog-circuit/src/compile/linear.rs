//! The least fixpoint of a cycle whose bodies have at most one of its atoms each.
//!
//! Such rules are linear equations, and the least solution of `x = a ∨ (b ∧ x)` is `a`. So Gaussian
//! elimination solves them, without the diagrams for paths of bounded length that iteration makes.

use std::collections::{BTreeMap, BTreeSet};
use std::mem;

use super::fixpoint::Rule;
use super::{Diagrams, Function, Gate};
use crate::error::Stop;

/// Stands for "true" among the atoms, so that the constant term is a term like any other.
const UNIT: usize = usize::MAX;

struct Equations<'a> {
    diagrams: &'a Diagrams<'a>,
    /// For each atom, the coefficients of the others.
    terms: Vec<BTreeMap<usize, Function>>,
    /// The remaining equations in which each atom has a coefficient.
    readers: Vec<BTreeSet<usize>>,
}

/// The function of each atom that is `wanted`, and false for the others.
pub(super) fn solve(
    diagrams: &Diagrams,
    rules: Vec<Rule>,
    wanted: &[bool],
) -> Result<Vec<Function>, Stop> {
    let count = wanted.len();
    let (terms, readers) = (vec![BTreeMap::new(); count], vec![BTreeSet::new(); count]);
    let mut equations = Equations { diagrams, terms, readers };
    for Rule { head, guard, members } in rules {
        equations.add(head, members.first().copied().unwrap_or(UNIT), guard)?;
    }

    // Wanted atoms go last, so that they alone need substituting back. A long run of substitutions
    // counts against an atom, which halves a chain rather than grow one diagram along it.
    let mut runs = vec![0; count];
    let mut keys: Vec<_> = (0..count).map(|x| (wanted[x], equations.fill(x), x)).collect();
    let mut queue: BTreeSet<_> = keys.iter().copied().collect();
    let mut solved = Vec::new();
    while let Some((_, _, atom)) = queue.pop_first() {
        for other in equations.eliminate(atom)? {
            if queue.remove(&keys[other]) {
                runs[other] = usize::max(runs[other], runs[atom] + 1);
                keys[other] = (wanted[other], equations.fill(other) + runs[other], other);
                queue.insert(keys[other]);
            }
        }
        let terms = mem::take(&mut equations.terms[atom]);
        solved.extend(wanted[atom].then_some((atom, terms)));
    }

    let mut functions = vec![Function::Constant(false); count];
    for (atom, terms) in solved.into_iter().rev() {
        let mut products = Vec::new();
        for (other, coefficient) in terms {
            let value = functions.get(other).unwrap_or(&Function::Constant(true));
            products.push(diagrams.join(Gate::And, &coefficient, value)?);
        }
        functions[atom] = diagrams.join_all(Gate::Or, products)?;
    }
    Ok(functions)
}

impl Equations<'_> {
    fn add(&mut self, head: usize, atom: usize, coefficient: Function) -> Result<(), Stop> {
        if atom != head && !coefficient.is(false) {
            let sum = self.terms[head].entry(atom).or_insert(Function::Constant(false));
            *sum = self.diagrams.join(Gate::Or, sum, &coefficient)?;
            if let Some(readers) = self.readers.get_mut(atom) {
                readers.insert(head);
            }
        }
        Ok(())
    }

    /// How many products it takes to eliminate an atom.
    fn fill(&self, atom: usize) -> usize {
        self.terms[atom].len() * self.readers[atom].len()
    }

    /// Substitutes an atom's equation into the remaining ones, and tells which atoms that touched.
    fn eliminate(&mut self, atom: usize) -> Result<Vec<usize>, Stop> {
        self.diagrams.spend(self.fill(atom))?;
        let (terms, readers) = (self.terms[atom].clone(), mem::take(&mut self.readers[atom]));
        for &reader in &readers {
            let Some(factor) = self.terms[reader].remove(&atom) else { continue };
            for (&other, coefficient) in terms.iter().filter(|&(&other, _)| other != reader) {
                self.add(reader, other, self.diagrams.join(Gate::And, &factor, coefficient)?)?;
            }
        }
        let mut touched: Vec<usize> = terms.into_keys().filter(|&other| other != UNIT).collect();
        for &other in &touched {
            self.readers[other].remove(&atom);
        }
        touched.extend(readers);
        Ok(touched)
    }
}
