//! A model as a list of sums and products, which Python evaluates in a semiring of the user's.
//!
//! So the user's values are never compared, and their exceptions never cross the library.

use std::cell::RefCell;
use std::collections::HashMap;

use problog::Semiring;
use pyo3::prelude::*;

use crate::interrupt::detached;
use crate::model::{Model, observations};

/// The values are numbered: these two, each fact, each choice having no outcome, and each step.
const ZERO: usize = 0;
const ONE: usize = 1;
const FIRST_FACT: usize = 2;

/// Whether it is a product, and its operands.
type Step = (bool, usize, usize);

/// Its inputs stand for each alternative's share of its choice, so those of a choice add up to one.
#[derive(Default)]
struct Recorder {
    first_step: usize,
    steps: RefCell<Vec<Step>>,
    known: RefCell<HashMap<Step, usize>>,
}

impl Recorder {
    fn record(&self, step: Step) -> usize {
        *self.known.borrow_mut().entry(step).or_insert_with(|| {
            let mut steps = self.steps.borrow_mut();
            steps.push(step);
            self.first_step + steps.len() - 1
        })
    }
}

impl Semiring for Recorder {
    type Value = usize;

    fn zero(&self) -> usize {
        ZERO
    }

    fn one(&self) -> usize {
        ONE
    }

    fn add(&self, left: &usize, right: &usize) -> usize {
        match (*left, *right) {
            (ZERO, other) | (other, ZERO) => other,
            (left, right) => self.record((false, left, right)),
        }
    }

    fn multiply(&self, left: &usize, right: &usize) -> usize {
        match (*left, *right) {
            (ZERO, _) | (_, ZERO) => ZERO,
            (ONE, other) | (other, ONE) => other,
            (left, right) => self.record((true, left, right)),
        }
    }
}

/// The steps, the number of the evidence's weight, and that of each query's.
#[pyfunction]
pub(crate) fn arithmetic(
    py: Python,
    of: &Model,
    seen: &[u8],
) -> PyResult<(Vec<Step>, usize, Vec<usize>)> {
    detached(py, || {
        let model = &of.model;
        let first_choice = FIRST_FACT + model.facts().len();
        let first_step = first_choice + model.choices().len();
        let facts: Vec<usize> = (FIRST_FACT..first_choice).collect();
        let none: Vec<usize> = (first_choice..first_step).collect();
        let recorder = Recorder { first_step, ..Recorder::default() };
        for (outcomes, &none) in model.choices().iter().zip(&none) {
            let some = facts[outcomes.clone()].iter().fold(ZERO, |sum, at| recorder.add(&sum, at));
            recorder.known.borrow_mut().insert((false, some, none), ONE);
        }
        let weights = model.evaluate_in(&recorder, &facts, &none, &observations(seen))?;
        Ok((recorder.steps.into_inner(), weights.evidence, weights.queries))
    })
}
