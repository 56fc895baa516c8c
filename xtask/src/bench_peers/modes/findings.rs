//! What a mode printed, and whether it can be right.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::Result;

use super::Mode;
use crate::exact;

/// Relative for a probability or a utility, and absolute for a parameter, which has eight decimals.
const TOLERANCE: f64 = 1e-6;
/// A frequency strays this many standard deviations about once in two million times.
const DEVIATIONS: f64 = 5.0;

#[derive(Debug, PartialEq)]
pub(super) enum Findings {
    /// The probability of the most probable explanation, or the best expected utility.
    Optimum(f64),
    /// How many samples have each atom.
    Counts(BTreeMap<String, usize>),
    /// ProbLog 2's log-likelihood is not the true one, so it is left out.
    Learned { parameters: Vec<f64>, iterations: usize },
}

impl Findings {
    pub(super) fn read(mode: Mode, output: &str) -> Option<Self> {
        let after = |start| output.lines().find_map(|l| l.strip_prefix(start)?.trim().parse().ok());
        match mode {
            Mode::Mpe => after("% Probability:").map(Self::Optimum),
            Mode::Dt => after("SCORE:").map(Self::Optimum),
            Mode::Sample { .. } => {
                let mut counts = BTreeMap::new();
                for atom in output.split_whitespace() {
                    *counts.entry(atom.strip_suffix('.')?.to_owned()).or_default() += 1;
                }
                Some(Self::Counts(counts))
            }
            Mode::Lfi { .. } => {
                let line = output.lines().next_back()?;
                let (list, _) = line.split_once('[')?.1.split_once(']')?;
                let parameters = list.split(',').map(|number| number.trim().parse().ok());
                let iterations = line.rsplit_once(']')?.1.trim().parse().ok()?;
                Some(Self::Learned { parameters: parameters.collect::<Option<_>>()?, iterations })
            }
        }
    }

    /// What is wrong with them by themselves. Samples are held against the exact marginals.
    pub(super) fn fault(&self, mode: Mode, program: &Path) -> Result<Option<String>> {
        let (Self::Counts(counts), Mode::Sample { samples }) = (self, mode) else {
            return Ok(None);
        };
        let (_, estimates) = exact::answer(program)?;
        let exact = estimates.iter().filter_map(|e| Some((e.query.to_string(), e.probability?)));
        Ok(stray_frequency(counts, samples, &exact.collect()))
    }

    /// Whether learning reached a fixed point before the iterations of the mode were used up.
    pub(super) fn ended_early(&self, mode: Mode) -> bool {
        matches!((self, mode), (Self::Learned { iterations: made, .. }, Mode::Lfi { iterations }) if *made < iterations)
    }

    /// The first difference from ProbLog 2's.
    pub(super) fn difference(&self, theirs: &Self) -> Option<String> {
        match (self, theirs) {
            (Self::Optimum(ours), Self::Optimum(theirs)) => {
                let agrees = (ours - theirs).abs() <= TOLERANCE * theirs.abs();
                (!agrees).then(|| format!("our optimum is {ours:?}, and ProbLog 2's {theirs:?}"))
            }
            (Self::Learned { iterations: ours, .. }, Self::Learned { iterations: theirs, .. })
                if ours != theirs =>
            {
                Some(format!("we made {ours} iterations, and ProbLog 2 {theirs}"))
            }
            (Self::Learned { parameters: ours, .. }, Self::Learned { parameters: theirs, .. }) => {
                let agrees = |at: &usize| {
                    ours.get(*at)
                        .zip(theirs.get(*at))
                        .is_some_and(|(a, b)| (a - b).abs() <= TOLERANCE)
                };
                let at = (0..ours.len().max(theirs.len())).find(|at| !agrees(at))?;
                let [ours, theirs] = [ours, theirs]
                    .map(|all| all.get(at).map_or("missing".to_owned(), f64::to_string));
                Some(format!("our parameter {} is {ours}, and ProbLog 2's {theirs}", at + 1))
            }
            _ => None,
        }
    }
}

fn stray_frequency(
    counts: &BTreeMap<String, usize>,
    samples: usize,
    exact: &BTreeMap<String, f64>,
) -> Option<String> {
    exact.keys().chain(counts.keys()).find_map(|atom| {
        let (count, p) = (*counts.get(atom).unwrap_or(&0), *exact.get(atom).unwrap_or(&0.0));
        let variance = samples as f64 * p * (1.0 - p);
        // Small counts are not normally distributed.
        let allowed = if variance > 0.0 { DEVIATIONS * (variance + 1.0).sqrt() } else { 0.5 };
        ((count as f64 - samples as f64 * p).abs() > allowed)
            .then(|| format!("{atom} is in {count} of {samples} samples, but has probability {p}"))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn difference(mode: Mode, outputs: [&str; 2]) -> Option<String> {
        let [ours, theirs] = outputs.map(|output| Findings::read(mode, output).unwrap());
        ours.difference(&theirs)
    }

    #[test]
    fn optima_are_compared_relatively() {
        assert_eq!(difference(Mode::Dt, ["d:\t1\nSCORE: 2.0\n", "SCORE: 2.0000001\n"]), None);
        assert!(
            difference(Mode::Mpe, ["a\n% Probability: 1e-30", "% Probability: 2e-30"]).is_some()
        );
        assert!(difference(Mode::Dt, ["SCORE: nan", "SCORE: 1"]).is_some());
        assert_eq!(Findings::read(Mode::Mpe, "The model is not satisfiable."), None);
    }

    #[test]
    fn every_parameter_is_compared() {
        let against =
            |theirs| difference(Mode::Lfi { iterations: 5 }, ["-1 [0.5, 0.25] [a, b] 5", theirs]);
        assert_eq!(against("-2 [0.5, 0.25000001] [t(0.1)::a, t(0.1)::b] 5"), None);
        let message = against("-1 [0.5, 0.26] [a, b] 5").unwrap();
        assert_eq!(message, "our parameter 2 is 0.25, and ProbLog 2's 0.26");
        assert!(against("-1 [0.5] [a] 5").is_some());
        assert!(against("-1 [0.5, 0.25] [a, b] 4").is_some());
    }

    #[test]
    fn frequencies_must_be_near_the_marginals() {
        let strays = |output: String| {
            let findings = Findings::read(Mode::Sample { samples: 1000 }, &output);
            let Some(Findings::Counts(counts)) = findings else { panic!("no counts") };
            stray_frequency(&counts, 1000, &BTreeMap::from([("a(1)".to_owned(), 0.5)])).is_some()
        };
        assert!(!strays("a(1).\n\n".repeat(520)));
        assert!(strays("a(1).\n".repeat(600)));
        assert!(strays(String::new()));
        assert!(strays("a(1).\n".repeat(500) + "b."));
    }
}
