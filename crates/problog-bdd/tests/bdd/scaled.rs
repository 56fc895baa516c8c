//! Scaled numbers against `f64`.

use problog_bdd::Scaled;
use proptest::num::f64::{NORMAL, POSITIVE, SUBNORMAL, ZERO};
use proptest::prelude::*;

use crate::{assert_close, seeded};

#[test]
fn goes_beyond_the_range_of_f64() {
    let tiny = Scaled::from(1e-200) * Scaled::from(1e-200);
    assert!(Scaled::ZERO < tiny && tiny < Scaled::from(f64::MIN_POSITIVE));
    assert_close(tiny.ln(), -400.0 * 10f64.ln());
    assert_eq!(((tiny + tiny + Scaled::ZERO) / tiny).to_f64(), 2.0);
    assert_eq!((Scaled::ONE / tiny).to_f64(), f64::INFINITY);
}

#[test]
fn zero_and_one() {
    assert_eq!(Scaled::ZERO * Scaled::from(0.5) + Scaled::ZERO, Scaled::from(-1.0));
    assert_eq!(Scaled::ZERO.ln(), f64::NEG_INFINITY);
    assert_eq!((Scaled::ONE / Scaled::ZERO).to_f64(), f64::INFINITY);
    assert!((Scaled::ZERO / Scaled::ZERO).to_f64().is_nan());
    assert_close(Scaled::from(1.0 - 1e-13).ln(), (1.0 - 1e-13f64).ln());
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn agrees_with_f64(
        a in POSITIVE | NORMAL | SUBNORMAL | ZERO,
        b in prop_oneof![POSITIVE | NORMAL | SUBNORMAL | ZERO, 0.0..2.0],
    ) {
        let (x, y) = (Scaled::from(a), Scaled::from(b));
        prop_assert_eq!(x.to_f64(), a);
        prop_assert_eq!(x.partial_cmp(&y), a.partial_cmp(&b));
        for (actual, expected) in [(x + y, a + b), (x * y, a * b), (x / y, a / b)] {
            if expected.is_normal() {
                prop_assert_eq!(actual.to_f64(), expected);
            }
        }
    }
}
