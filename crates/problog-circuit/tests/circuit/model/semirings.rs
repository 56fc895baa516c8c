//! Semirings as a user would write them.

use problog_circuit::Semiring;

macro_rules! semiring {
    ($name:ident: $value:ty, $zero:expr, $one:expr, $add:expr, $multiply:expr; $($more:item)*) => {
        pub(super) struct $name;

        impl Semiring for $name {
            type Value = $value;

            fn zero(&self) -> $value {
                $zero
            }

            fn one(&self) -> $value {
                $one
            }

            fn add(&self, left: &$value, right: &$value) -> $value {
                let add: fn($value, $value) -> $value = $add;
                add(*left, *right)
            }

            fn multiply(&self, left: &$value, right: &$value) -> $value {
                let multiply: fn($value, $value) -> $value = $multiply;
                multiply(*left, *right)
            }

            $($more)*
        }
    };
}

const PRIME: u64 = (1 << 31) - 1;

semiring! { Possible: bool, false, true, |a, b| a || b, |a, b| a && b; }

semiring! { Natural: u64, 0, 1, |a, b| a + b, |a, b| a * b; }

semiring! { Likeliest: f64, 0.0, 1.0, f64::max, |a, b| a * b;
    fn divide(&self, left: &f64, right: &f64) -> Option<f64> {
        Some(left / right)
    }
}

semiring! { Real: f64, 0.0, 1.0, |a, b| a + b, |a, b| a * b;
    fn negate(&self, value: &f64) -> Option<f64> {
        Some(-value)
    }

    fn divide(&self, left: &f64, right: &f64) -> Option<f64> {
        Some(left / right)
    }
}

semiring! { Residues: u64, 0, 1, |a, b| (a + b) % PRIME, |a, b| a * b % PRIME;
    fn negate(&self, value: &u64) -> Option<u64> {
        Some((PRIME - value) % PRIME)
    }

    /// By Fermat's little theorem.
    fn divide(&self, left: &u64, right: &u64) -> Option<u64> {
        let inverse = (0..31).rev().fold(1, |power, bit| {
            let square = power * power % PRIME;
            if (PRIME - 2) >> bit & 1 == 1 { square * right % PRIME } else { square }
        });
        Some(left * inverse % PRIME)
    }
}
