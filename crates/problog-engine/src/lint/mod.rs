//! Mistakes that a program's text gives away. Each has a file; `docs/mistakes.md` has examples.
//!
//! A false alarm teaches users to ignore the true ones, so where the text leaves doubt, a check is
//! silent.

mod arithmetic;
mod binding;
mod effects;
mod goals;
mod near;
mod rules;
mod singletons;
mod strays;
mod undefined;
mod warning;

pub(crate) use near::advice_on_unknown;
use rules::Rules;
use rustc_hash::{FxHashMap, FxHashSet};
pub use warning::{Warning, WarningKind};

use crate::location::Location;
use crate::program::{Goal, Program};

/// A generated program may make one mistake a million times.
const MOST_OF_A_KIND: usize = 100;

impl Program {
    /// Looks for likely mistakes, without running anything. `goals` are what will be asked; if there
    /// are none, the program's `query/1` statements are. The warnings come in the order of the text,
    /// at most 100 of a kind.
    ///
    /// ```
    /// let mut program = problog_engine::Program::new();
    /// program.load("wet.pl", "0.3::rain. wet :- rian.")?;
    /// let warnings = program.check(&[]);
    /// assert_eq!(warnings[0].message(), "rian/0 is not defined");
    /// assert_eq!(warnings[0].help(), "did you mean rain/0?");
    /// # Ok::<(), problog_engine::Error>(())
    /// ```
    pub fn check(&self, goals: &[Goal]) -> Vec<Warning> {
        // A goal that was built as a term gets a place by being written out.
        let located = |goal: &Goal| match goal.location() {
            Some(_) => Some(goal.clone()),
            None => self.goal(&goal.term().to_string()).ok(),
        };
        let goals: Vec<Goal> = goals.iter().filter_map(located).collect();
        let rules = Rules::new(self, &goals);
        let mut findings = Findings::default();
        undefined::check(&rules, &mut findings);
        strays::check(&rules, &mut findings);
        singletons::check(&rules, &mut findings);
        binding::check(&rules, &mut findings);
        arithmetic::check(&rules, &mut findings);
        effects::check(&rules, &mut findings);
        let mut warnings = findings.warnings;
        warnings.sort_by(|a, b| place(&a.location).cmp(&place(&b.location)));
        warnings
    }
}

/// The place of a ground fact has a line, but no offset.
fn place(location: &Location) -> (&str, (usize, usize)) {
    (location.file(), (location.excerpt_line(), location.offset()))
}

#[derive(Default)]
struct Findings {
    warnings: Vec<Warning>,
    counts: FxHashMap<WarningKind, usize>,
    /// A body is seen once for each head of its clause, and for each way in which it is called.
    places: FxHashSet<(WarningKind, String, (usize, usize))>,
}

impl Findings {
    /// `describe` gives the message and the help.
    fn add(
        &mut self,
        kind: WarningKind,
        location: Location,
        describe: impl FnOnce() -> (String, String),
    ) {
        let count = self.counts.entry(kind).or_default();
        let (file, position) = place(&location);
        if *count < MOST_OF_A_KIND && self.places.insert((kind, file.to_owned(), position)) {
            *count += 1;
            let (message, help) = describe();
            self.warnings.push(Warning { kind, message, help, location });
        }
    }
}
