//! How inference hears of the probabilistic choices that a machine meets.

/// One ground probabilistic fact.
///
/// The ground facts of a program have the same numbers in every machine. The groundings of other
/// facts are numbered after them, by each machine as it meets them.
pub type ChoiceId = u32;

/// A probabilistic fact that a derivation needs.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Choice {
    /// Its number.
    pub id: ChoiceId,
    /// The probability that it holds.
    pub probability: f64,
    /// For an observer of one world, a number that is the same in every machine, and so fit to seed
    /// a draw from [0, 1). The heads of an annotated disjunction share it.
    pub key: u64,
    /// The fact holds if that draw is at least this, and less than this plus the probability.
    pub offset: f64,
}

impl Choice {
    #[inline]
    pub(crate) fn of_row(id: ChoiceId, probability: f64) -> Self {
        Self { id, probability, key: id.into(), offset: 0.0 }
    }
}

/// The derivation that has met a choice.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Derivation<'a> {
    /// The choices assumed so far, in order of first use. Backtracking shortens it, so an observer
    /// that keeps a value for each of them can truncate its own stack to this length.
    pub proof: &'a [ChoiceId],
    /// Whether giving up here would only lose proofs. It is false under a cut, a negation or a
    /// side effect, where a failure could make some other derivation succeed.
    pub may_prune: bool,
}

/// What an observer makes of a choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decision {
    /// Go on, in the worlds where the fact holds: it joins the proof.
    Assume,
    /// Go on: the fact holds in the one world that is being run.
    Holds,
    /// Backtrack: the fact is false in this world, or the derivation is not worth following.
    Fails,
    /// As `Fails`, and any less likely choice at this point would be refused too.
    TooUnlikely,
    /// Backtrack over the last assumption, skipping all else that would have followed it. This is a
    /// late `Fails`, so it is sound if that assumption could have been pruned.
    Abandon,
    /// End with an error: no probabilistic fact was expected here.
    Unexpected,
}

/// Hears of each choice that is not already in the current proof.
pub trait Observer {
    /// Whether the observer ever gives up a derivation that could succeed. Only then does the
    /// machine work out [`Derivation::may_prune`]; otherwise that is false.
    const PRUNES: bool = false;

    /// Whether the machine should offer the likeliest facts first where it may prune, so that
    /// [`Decision::TooUnlikely`] can end a scan.
    const LIKELIEST_FIRST: bool = false;

    /// Whether the observer runs one world, and so never assumes anything. Every program can be run
    /// that way; otherwise the machine refuses what a set of proofs cannot express.
    const ONE_WORLD: bool = false;

    /// False for an observer of plain Prolog, to which every choice is [`Decision::Unexpected`]. Only
    /// its goals may call `halt/0,1`.
    const EXPECTS_CHOICES: bool = true;

    /// How much less likely the derivation may become, as a negated logarithm. An observer that wants
    /// the likeliest first is asked where the machine can bound what a derivation still needs.
    /// For one derivation, the answer must not grow before the machine is restarted.
    fn cost_left(&self, _derivation: Derivation) -> f64 {
        f64::INFINITY
    }

    /// Hears that a derivation was pruned, as it still needs at least `cost`, which is too much.
    fn give_up(&mut self, _derivation: Derivation, _cost: f64) {}

    /// Decides on one choice.
    fn decide(&mut self, choice: Choice, derivation: Derivation) -> Decision;
}

/// Assumes every choice, so that the machine finds every proof.
#[derive(Clone, Copy, Debug, Default)]
pub struct AssumeAll;

impl Observer for AssumeAll {
    #[inline]
    fn decide(&mut self, _: Choice, _: Derivation) -> Decision {
        Decision::Assume
    }
}

/// Runs plain Prolog, such as a directive.
pub(crate) struct Certain;

impl Observer for Certain {
    const EXPECTS_CHOICES: bool = false;

    fn decide(&mut self, _: Choice, _: Derivation) -> Decision {
        Decision::Unexpected
    }
}
