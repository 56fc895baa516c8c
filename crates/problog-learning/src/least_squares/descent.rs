//! Descent along gradients, scaled by the curvature of the last few steps (L-BFGS).
//!
//! The paper takes steps of a fixed size. Here a step is halved until it lowers the value by a share
//! of what the gradient promises (Armijo's rule), so the value never rises.

use std::collections::VecDeque;

use problog_engine::Error;

const MEMORY: usize = 10;
const SUFFICIENT_SHARE: f64 = 1e-4;
const MOST_HALVINGS: usize = 40;
/// A longer step of a logit could land where the sigmoid is too flat to come back from.
const LONGEST_STEP: f64 = 1.0;

/// The value of a function at a point, and its gradient.
pub(super) type Slope = (f64, Vec<f64>);

pub(super) struct Descent<F> {
    function: F,
    pub point: Vec<f64>,
    pub value: f64,
    gradient: Vec<f64>,
    /// The last steps, and how each changed the gradient.
    history: VecDeque<[Vec<f64>; 2]>,
}

fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

fn plus(left: &[f64], factor: f64, right: &[f64]) -> Vec<f64> {
    left.iter().zip(right).map(|(a, b)| a + factor * b).collect()
}

impl<F: Fn(&[f64]) -> Result<Slope, Error>> Descent<F> {
    pub(super) fn new(point: Vec<f64>, function: F) -> Result<Self, Error> {
        let (value, gradient) = function(&point)?;
        Ok(Self { function, point, value, gradient, history: VecDeque::new() })
    }

    /// Moves to a lower value, and tells whether it has found one.
    pub(super) fn step(&mut self) -> Result<bool, Error> {
        if !self.history.is_empty() && self.search(&self.scaled_gradient())? {
            return Ok(true);
        }
        self.history.clear();
        self.search(&self.gradient.clone())
    }

    fn scaled_gradient(&self) -> Vec<f64> {
        let (mut direction, mut shares) = (self.gradient.clone(), Vec::new());
        for [step, change] in self.history.iter().rev() {
            let share = dot(step, &direction) / dot(step, change);
            direction = plus(&direction, -share, change);
            shares.push(share);
        }
        if let Some([step, change]) = self.history.back() {
            let scale = dot(step, change) / dot(change, change);
            direction.iter_mut().for_each(|part| *part *= scale);
        }
        for ([step, change], share) in self.history.iter().zip(shares.into_iter().rev()) {
            direction = plus(&direction, share - dot(change, &direction) / dot(step, change), step);
        }
        direction
    }

    /// Looks for a lower value against `ascent`.
    fn search(&mut self, ascent: &[f64]) -> Result<bool, Error> {
        let longest = ascent.iter().fold(0.0, |longest, part| part.abs().max(longest));
        let mut size = LONGEST_STEP / longest;
        if !self.history.is_empty() {
            size = size.min(1.0);
        }
        let promise = dot(ascent, &self.gradient);
        if !(promise > 0.0 && promise.is_finite() && size.is_finite()) {
            return Ok(false);
        }
        for _ in 0..MOST_HALVINGS {
            let point = plus(&self.point, -size, ascent);
            let (value, gradient) = (self.function)(&point)?;
            if value < self.value - SUFFICIENT_SHARE * size * promise {
                self.remember(
                    plus(&point, -1.0, &self.point),
                    plus(&gradient, -1.0, &self.gradient),
                );
                (self.point, self.value, self.gradient) = (point, value, gradient);
                return Ok(true);
            }
            size /= 2.0;
        }
        Ok(false)
    }

    /// Where the function does not curve upwards, the past says nothing of how far to go.
    fn remember(&mut self, step: Vec<f64>, change: Vec<f64>) {
        if dot(&step, &change) <= 0.0 {
            return self.history.clear();
        }
        if self.history.len() == MEMORY {
            self.history.pop_front();
        }
        self.history.push_back([step, change]);
    }
}
