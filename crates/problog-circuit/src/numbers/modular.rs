//! Arithmetic modulo a prime, which tells an impossible event from a rare one.
//!
//! The probability of an event is a polynomial in those of the choices, and zero only if the event
//! is impossible. Any other polynomial of degree n vanishes at a scattered point with a chance of at
//! most n in 2^61 (Schwartz and Zippel).

use crate::Semiring;
use crate::scatter::scatter;

const PRIME: u64 = (1 << 61) - 1;

pub(super) struct Modular;

impl Modular {
    pub(super) fn scattered(number: usize) -> u64 {
        scatter(number as u64) % PRIME
    }
}

fn reduced(value: u64) -> u64 {
    if value >= PRIME { value - PRIME } else { value }
}

impl Semiring for Modular {
    type Value = u64;

    fn zero(&self) -> u64 {
        0
    }

    fn one(&self) -> u64 {
        1
    }

    fn add(&self, left: &u64, right: &u64) -> u64 {
        reduced(left + right)
    }

    fn multiply(&self, left: &u64, right: &u64) -> u64 {
        let product = u128::from(*left) * u128::from(*right);
        reduced((product as u64 & PRIME) + (product >> 61) as u64)
    }

    fn negate(&self, value: &u64) -> Option<u64> {
        Some(reduced(PRIME - value))
    }
}
