//! Seeded programs, each in several variants that must have equal answers.

mod bayesian;
mod decisions;
mod heads;
mod learning;
mod markov;
mod model;
mod modes;
mod networks;
mod observed;
mod pedigrees;
mod smokers;

use std::path::{self, PathBuf};

use anyhow::Result;

use self::model::{Model, Variant};
use super::answers::Originals;
use super::instance::Instance;
use super::settings::Settings;
use crate::files;
use crate::random::Random;

struct Family {
    name: &'static str,
    /// Draws the same model for every variant.
    draw: fn(usize, Variant, &mut Random) -> Model,
    variants: &'static [Variant],
    quick_size: usize,
    sizes: &'static [usize],
}

const ANY: &[Variant] = &[Variant::Plain, Variant::Shuffled];
const DIRECTED: &[Variant] = &[Variant::Plain, Variant::Shuffled, Variant::Left];
const UNDIRECTED: &[Variant] =
    &[Variant::Plain, Variant::Shuffled, Variant::Left, Variant::Symmetric];

#[rustfmt::skip]
const COMPARED: [Family; 7] = [
    Family { name: "bayesian", draw: bayesian::network, variants: ANY, quick_size: 6, sizes: &[6, 30, 100, 300] },
    Family { name: "grids", draw: networks::grid, variants: DIRECTED, quick_size: 3, sizes: &[4, 6, 8, 10] },
    Family { name: "heads", draw: heads::growing, variants: ANY, quick_size: 5, sizes: &[6, 10, 14] },
    Family { name: "ladders", draw: networks::weak_ladder, variants: UNDIRECTED, quick_size: 4, sizes: &[5, 50, 500] },
    Family { name: "networks", draw: networks::sparse, variants: UNDIRECTED, quick_size: 10, sizes: &[10, 50, 400, 3000] },
    Family { name: "pedigrees", draw: pedigrees::ancestors, variants: ANY, quick_size: 1, sizes: &[2, 5, 20, 100] },
    Family { name: "smokers", draw: smokers::society, variants: ANY, quick_size: 6, sizes: &[8, 16, 24, 40] },
];

/// Each has one size, and is also drawn at ten times that.
#[rustfmt::skip]
const GROWING: [Family; 3] = [
    Family { name: "ladder", draw: networks::strong_ladder, variants: UNDIRECTED, quick_size: 20, sizes: &[2000] },
    Family { name: "markov", draw: markov::chain, variants: ANY, quick_size: 20, sizes: &[2000] },
    Family { name: "ring", draw: smokers::ring, variants: ANY, quick_size: smokers::SHORTEST_RING, sizes: &[500] },
];

/// Writes programs into a directory, where they stay.
pub(super) struct Generator<'a> {
    pub settings: &'a Settings,
    pub directory: PathBuf,
}

impl Generator<'_> {
    /// The programs that every system gets, each series by rising size.
    pub(super) fn families(&self) -> Result<Vec<Instance>> {
        let mut instances = Vec::new();
        for family in &COMPARED {
            for &variant in family.variants {
                for &size in self.sizes(family) {
                    let name = format!("{}/{}_{size}.pl", family.name, variant.name());
                    if self.settings.wants(&name) {
                        instances.push(self.draw(&name, family, variant, size)?);
                    }
                }
            }
        }
        Ok(instances)
    }

    /// Programs of fixed width, each followed by one of ten times the size.
    pub(super) fn growing(&self) -> Result<Vec<Instance>> {
        let mut instances = Vec::new();
        for family in &GROWING {
            for &variant in family.variants {
                let series = format!("growth/{}_{}", family.name, variant.name());
                for size in self.sizes(family).iter().filter(|_| self.settings.wants(&series)) {
                    for size in [*size, 10 * size] {
                        let name = format!("{series}_{size}.pl");
                        instances.push(self.draw(&name, family, variant, size)?);
                    }
                }
            }
        }
        Ok(instances)
    }

    pub(super) fn trivial(&self) -> Result<Instance> {
        self.write("growth/start_up.pl", "0.5::a.\nquery(a).\n", Originals::new())
    }

    fn sizes<'a>(&self, family: &'a Family) -> &'a [usize] {
        if self.settings.quick { std::slice::from_ref(&family.quick_size) } else { family.sizes }
    }

    fn draw(&self, name: &str, family: &Family, variant: Variant, size: usize) -> Result<Instance> {
        let mut random = self.random(size);
        let model = (family.draw)(size, variant, &mut random);
        let (text, originals) = model.program(variant, &mut random)?;
        Ok(Instance {
            model: format!("{} {size}", family.name),
            ..self.write(name, &text, originals)?
        })
    }

    fn random(&self, size: usize) -> Random {
        Random(self.settings.seed.rotate_left(32) ^ size as u64)
    }

    fn write(&self, name: &str, text: &str, originals: Originals) -> Result<Instance> {
        self.save(name, text)?;
        Instance::read(&self.directory, name, originals)
    }

    fn save(&self, name: &str, text: &str) -> Result<PathBuf> {
        let path = self.directory.join(name);
        files::create_directory(&path.with_file_name(""))?;
        files::write(&path, text)?;
        Ok(path::absolute(path)?)
    }
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::super::answers::Answers;
    use super::*;
    use crate::expected::Answer;

    #[derive(Parser)]
    struct Line {
        #[command(flatten)]
        settings: Settings,
    }

    fn small_instances(seed: &str, directory: &tempfile::TempDir) -> Vec<Instance> {
        let Line { settings } = Line::parse_from(["", "--quick", "--seed", seed]);
        Generator { settings: &settings, directory: directory.path().into() }.families().unwrap()
    }

    #[test]
    fn variants_and_formulas_agree() {
        let directory = tempfile::tempdir().unwrap();
        let instances = small_instances("1", &directory);
        let solve = |instance: &Instance| {
            let (_, estimates) = crate::exact::answer(&instance.path).unwrap();
            let answers = estimates
                .iter()
                .map(|e| Answer::exact(&e.query.to_string(), e.probability.unwrap()));
            Answers::new(answers.collect(), &instance.originals).unwrap()
        };
        for variants in instances.chunk_by(|a, b| a.model == b.model) {
            assert!(variants.len() > 1);
            let plain = solve(&variants[0]);
            for variant in variants {
                let reference = variant.stored.as_ref().unwrap_or(&plain);
                assert_eq!(solve(variant).fault(reference), None, "{}", variant.name);
            }
        }
    }

    #[test]
    fn the_seed_picks_the_programs() {
        let texts = |seed| -> Vec<String> {
            let directory = tempfile::tempdir().unwrap();
            let instances = small_instances(seed, &directory);
            instances.iter().map(|instance| files::read(&instance.path).unwrap()).collect()
        };
        assert_eq!(texts("1"), texts("1"));
        assert!(texts("1").iter().zip(texts("2")).all(|(one, two)| *one != two));
    }
}
