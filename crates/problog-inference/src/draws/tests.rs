//! Drawing one choice after another, which small programs never come to by themselves.

use problog_circuit::{Compiler, Setting, Technique};
use problog_engine::Limits;
use problog_ground::{GroundProgram, Literal, Restriction};

use super::posterior::Posterior;
use crate::sampling::Stream;

const NODES: usize = 4;
const CHOICES: usize = 5;
/// Each choice is of one of two links, or of none.
const MASSES: [f64; 3] = [0.3, 0.2, 0.5];
const SAMPLES: usize = 400;

/// Whether a world, with a digit in base 3 for each choice, links the first node to the last but not
/// to the second.
fn agrees(links: &[[usize; 2]], world: usize) -> bool {
    let mut is_reached = [true, false, false, false];
    for _ in 0..NODES {
        for (at, &[a, b]) in links.iter().enumerate() {
            if digit(world, at / 2) == at % 2 && (is_reached[a] || is_reached[b]) {
                (is_reached[a], is_reached[b]) = (true, true);
            }
        }
    }
    is_reached[NODES - 1] && !is_reached[1]
}

fn digit(world: usize, choice: usize) -> usize {
    world / 3_usize.pow(choice as u32) % 3
}

#[test]
fn stepwise_draws_agree_with_enumeration() {
    let mut stepwise = 0;
    for seed in 0..12 {
        let random = Stream::new(seed);
        let node = |at: usize| random.word(at as u64) as usize % NODES;
        let links: Vec<_> = (0..2 * CHOICES).map(|at| [node(2 * at), node(2 * at + 1)]).collect();
        let mass = |world| (0..CHOICES).map(|at| MASSES[digit(world, at)]).product::<f64>();
        let masses = (0..3_usize.pow(CHOICES as u32))
            .map(|world| if agrees(&links, world) { mass(world) } else { 0.0 });
        let masses: Vec<f64> = masses.collect();

        let mut program = GroundProgram::new();
        let nodes = [(); NODES].map(|()| program.add_atom());
        program.add_rule(nodes[0], &[]);
        for pair in links.chunks(2) {
            let choice = program.add_choice(&MASSES[..2]);
            for (link, &[a, b]) in program.outcomes(choice).zip(pair) {
                program.add_rule(nodes[a], &[nodes[b].into(), link.into()]);
                program.add_rule(nodes[b], &[nodes[a].into(), link.into()]);
            }
        }
        let roots = [nodes[NODES - 1].into(), !Literal::from(nodes[1])];
        let evidence = Restriction::new(&program, &roots).unwrap();
        let Some(backend) = problog_bdd::backends().pop() else { return };
        let unlimited = problog_bdd::Limits::default();
        let compiler = Compiler::new(&*backend, &unlimited).technique(Technique::Levels);
        let model = compiler.compile(&evidence.program, &[], &evidence.roots, &[]).unwrap();
        let Ok(found) = model.evaluate(Setting::new(model.probabilities())) else { continue };
        let posterior = Posterior::new(model, found.evidence, &evidence).unwrap();
        if !posterior.is_stepwise() || evidence.outcomes.len() < 2 * CHOICES {
            continue;
        }
        stepwise += 1;

        let mut worlds = Vec::new();
        while worlds.len() < SAMPLES {
            let random = random.branch(1000 + worlds.len() as u64);
            let outcomes: Vec<_> =
                posterior.block(0, random, &Limits::default()).unwrap().collect();
            worlds.extend((0..posterior.width(0)).map(|lane| {
                let chosen = |pair: &[(_, crate::sampling::Lanes)]| {
                    pair.iter().position(|(_, lanes)| lanes.contains(lane)).unwrap_or(2)
                };
                outcomes.chunks(2).rfold(0, |world, pair| 3 * world + chosen(pair))
            }));
        }
        assert!(worlds.iter().all(|&world| masses[world] > 0.0), "seed {seed}");
        // Single worlds are too rare to count, so this is for the outcomes of neighbouring choices.
        for (choice, outcomes) in (0..CHOICES - 1).flat_map(|at| (0..9).map(move |n| (at, n))) {
            let has =
                |world: usize| 3 * digit(world, choice + 1) + digit(world, choice) == outcomes;
            let mass: f64 = (0..masses.len()).filter(|&w| has(w)).map(|w| masses[w]).sum();
            let expected = worlds.len() as f64 * mass / masses.iter().sum::<f64>();
            let count = worlds.iter().filter(|&&world| has(world)).count() as f64;
            assert!((count - expected).abs() <= 4.0 * expected.sqrt() + 2.0, "seed {seed}");
        }
    }
    assert!(stepwise >= 4, "only {stepwise} models subtracted");
}
