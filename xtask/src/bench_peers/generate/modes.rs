//! The inputs of the modes other than marginals.

use anyhow::Result;

use super::model::{Model, Variant};
use super::{Generator, bayesian, decisions, learning, networks, observed, pedigrees};
use crate::bench_peers::modes::{Case, Mode};
use crate::random::Random;

const ITERATIONS: usize = 5;
const SAMPLES: usize = 1000;
const QUICK_SAMPLES: usize = 200;

#[derive(Clone, Copy)]
enum Draw {
    Lfi(fn(usize, &mut Random) -> learning::Problem),
    Mpe(fn(usize, &mut Random) -> Vec<String>),
    Dt(fn(usize, &mut Random) -> Vec<String>),
    Sample(fn(usize, Variant, &mut Random) -> Model),
}

/// Each with a size for a quick run, and one at which ProbLog 2 needs seconds.
const FAMILIES: &[(&str, Draw, [usize; 2])] = &[
    ("lfi/diagnosis", Draw::Lfi(learning::diagnosis), [20, 1000]),
    ("lfi/relays", Draw::Lfi(learning::relays), [20, 1000]),
    ("lfi/survey", Draw::Lfi(learning::survey), [20, 1000]),
    ("mpe/smokers", Draw::Mpe(observed::society), [4, 11]),
    ("mpe/weather", Draw::Mpe(observed::weather), [5, 42]),
    ("dt/maintenance", Draw::Dt(decisions::maintenance), [5, 11]),
    ("dt/marketing", Draw::Dt(decisions::marketing), [4, 9]),
    ("sample/bayesian", Draw::Sample(bayesian::network), [4, 6]),
    ("sample/grid", Draw::Sample(networks::grid), [3, 5]),
    ("sample/pedigree", Draw::Sample(pedigrees::ancestors), [1, 1]),
];

fn program(clauses: &[String]) -> String {
    clauses.iter().map(|clause| format!("{clause}.\n")).collect()
}

impl Generator<'_> {
    pub(in crate::bench_peers) fn modes(&self) -> Result<Vec<Case>> {
        let mut cases = Vec::new();
        for &(family, draw, [quick_size, size]) in FAMILIES {
            let size = if self.settings.quick { quick_size } else { size };
            let name = format!("modes/{family}_{size}");
            if self.settings.wants(&name) {
                cases.push(self.case(name, draw, size)?);
            }
        }
        Ok(cases)
    }

    fn case(&self, name: String, draw: Draw, size: usize) -> Result<Case> {
        let random = &mut self.random(size);
        let (mode, texts) = match draw {
            Draw::Lfi(draw) => {
                let problem = draw(size, random);
                let texts = vec![program(&problem.clauses), problem.evidence()];
                (Mode::Lfi { iterations: ITERATIONS }, texts)
            }
            Draw::Mpe(draw) => (Mode::Mpe, vec![program(&draw(size, random))]),
            Draw::Dt(draw) => (Mode::Dt, vec![program(&draw(size, random))]),
            Draw::Sample(draw) => {
                let (text, _) =
                    draw(size, Variant::Plain, random).program(Variant::Plain, random)?;
                let samples = if self.settings.quick { QUICK_SAMPLES } else { SAMPLES };
                (Mode::Sample { samples }, vec![text])
            }
        };
        let save = |(text, ending): (&String, &str)| self.save(&format!("{name}.{ending}"), text);
        let files = texts.iter().zip(["pl", "ev"]).map(save).collect::<Result<_>>()?;
        Ok(Case { name, mode, files })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn learning_has_fifty_parameters_and_a_thousand_examples() {
        for &(name, draw, [_, size]) in FAMILIES {
            let Draw::Lfi(draw) = draw else { continue };
            let problem = draw(size, &mut Random(0));
            assert!(program(&problem.clauses).matches(")::").count() >= 50, "{name}");
            assert_eq!(problem.evidence().split("----\n").count(), 1000, "{name}");
        }
    }
}
