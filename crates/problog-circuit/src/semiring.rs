//! The arithmetic in which a circuit is evaluated.

/// A commutative semiring. The weight of a world is the product of the labels of the alternatives
/// that it takes, and that of a query is the sum over the worlds in which it holds.
///
/// ```
/// /// The probability of the likeliest world.
/// struct Likeliest;
///
/// impl problog_circuit::Semiring for Likeliest {
///     type Value = f64;
///     fn zero(&self) -> f64 { 0.0 }
///     fn one(&self) -> f64 { 1.0 }
///     fn add(&self, left: &f64, right: &f64) -> f64 { left.max(*right) }
///     fn multiply(&self, left: &f64, right: &f64) -> f64 { left * right }
///     fn divide(&self, left: &f64, right: &f64) -> Option<f64> { Some(left / right) }
/// }
/// ```
pub trait Semiring {
    /// Its elements.
    type Value: Clone + PartialEq;

    /// The weight of no world.
    fn zero(&self) -> Self::Value;

    /// The weight of a world without choices.
    fn one(&self) -> Self::Value;

    /// The weight of either of two disjoint sets of worlds.
    fn add(&self, left: &Self::Value, right: &Self::Value) -> Self::Value;

    /// The weight of two independent events together.
    fn multiply(&self, left: &Self::Value, right: &Self::Value) -> Self::Value;

    /// The additive inverse, if every element has one. Circuits that subtract need it.
    fn negate(&self, _value: &Self::Value) -> Option<Self::Value> {
        None
    }

    /// The quotient, if there is one; `right` is not zero. It is needed where the labels of a
    /// choice do not add up to one.
    fn divide(&self, _left: &Self::Value, _right: &Self::Value) -> Option<Self::Value> {
        None
    }
}
