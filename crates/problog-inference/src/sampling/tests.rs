//! Each lane against the least model of its world, on every instruction set that is at hand.

use problog_engine::Limits;
use problog_ground::{Atom, GroundProgram, Literal};
use pulp::Arch;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::blocks::Source;
use super::demands::Demands;
use super::lanes::{LANES, Lanes};
use super::plan::{Plan, Step};
use super::random::Stream;
use super::worlds::{Block, Worlds};

const STRATA: usize = 3;
const ATOMS_PER_STRATUM: usize = 8;

/// A program in strata, of which some are networks, with two of its atoms as evidence and a few as
/// queries. Every outcome is a query too, so that a block shows its worlds.
fn random_plan(seed: u64) -> Plan {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut program = GroundProgram::new();
    let mut outcomes: Vec<Literal> = Vec::new();
    for masses in [&[0.3][..], &[0.2, 0.5], &[0.6], &[0.25, 0.25, 0.5]].repeat(4) {
        let choice = program.add_choice(masses);
        outcomes.extend(program.outcomes(choice).map(Literal::from));
    }
    let any = |from: &[Literal], random: &mut Xoshiro256PlusPlus| {
        let literal = from[random.random_range(0..from.len())];
        if random.random_bool(0.3) { !literal } else { literal }
    };
    let mut lower = outcomes.clone();
    for _ in 0..STRATA {
        let own: Vec<Atom> = (0..ATOMS_PER_STRATUM).map(|_| program.add_atom()).collect();
        let most_inner = random.random_range(0..3);
        for _ in 0..3 * own.len() {
            let mut body = vec![any(&outcomes, random)];
            body.extend(random.random_bool(0.3).then(|| any(&lower, random)));
            for _ in 0..random.random_range(0..5).min(most_inner) {
                body.push(own[random.random_range(0..own.len())].into());
            }
            body.sort_unstable();
            body.dedup();
            program.add_rule(own[random.random_range(0..own.len())], &body);
        }
        lower.extend(own.into_iter().map(Literal::from));
    }
    let derived = &lower[outcomes.len()..];
    let evidence: Vec<_> = (0..random.random_range(0..3)).map(|_| any(derived, random)).collect();
    let queries: Vec<_> = (0..random.random_range(1..4)).map(|_| any(derived, random)).collect();
    Plan::new(program, &evidence, &[outcomes, queries].concat())
}

fn block(plan: &Plan, demands: Option<&Demands>, instructions: Arch, number: u64) -> Block {
    let mut worlds = Worlds::new(plan, demands, Stream::new(7));
    worlds.instructions = instructions;
    // What an earlier block leaves behind must not matter.
    worlds.block(number + 1, &Limits::default()).unwrap();
    worlds.block(number, &Limits::default()).unwrap()
}

/// The least model, given the outcomes that the block shows in a lane.
fn model(plan: &Plan, block: &Block, lane: usize) -> impl Fn(&Literal) -> bool {
    let program = &plan.program;
    let mut holds = vec![false; program.atoms().len()];
    for (query, lanes) in plan.queries.iter().zip(&block.queries) {
        holds[query.atom().index()] =
            program.outcome(query.atom()).is_some() && lanes.contains(lane);
    }
    let derived: Vec<Atom> = program.atoms().filter(|&a| program.outcome(a).is_none()).collect();
    for stratum in derived[1..].chunks(ATOMS_PER_STRATUM) {
        for &atom in stratum.iter().cycle().take(stratum.len().pow(2)) {
            let is_true = |part: &Literal| holds[part.atom().index()] != part.is_negated();
            holds[atom.index()] = program.rules(atom).any(|body| body.iter().all(is_true));
        }
    }
    move |literal| holds[literal.atom().index()] != literal.is_negated()
}

#[test]
fn each_lane_holds_the_least_model_of_its_world() {
    let (mut floods, mut searches, mut shared_searches) = (0, 0, 0);
    for seed in 0..300 {
        let plan = random_plan(seed);
        for step in &plan.steps {
            match step {
                Step::Flood { .. } => floods += 1,
                Step::Search { goals, .. } if goals[0].guard.is_empty() => searches += 1,
                Step::Search { .. } => shared_searches += 1,
                _ => {}
            }
        }
        let unobserved = Plan::new(plan.program.clone(), &[], &plan.queries);
        let [observed, all] = [&plan, &unobserved].map(|plan| block(plan, None, Arch::new(), seed));
        for lane in (0..LANES).step_by(7) {
            let holds = model(&unobserved, &all, lane);
            let agrees = plan.evidence.iter().all(&holds);
            assert_eq!(observed.agreeing.contains(lane), agrees, "seed {seed}");
            for (at, query) in plan.queries.iter().enumerate() {
                assert_eq!(all.queries[at].contains(lane), holds(query), "seed {seed}");
                assert_eq!(observed.queries[at].contains(lane), agrees && holds(query));
            }
        }
    }
    assert!(
        floods.min(searches).min(shared_searches) > 10,
        "{floods} {searches} {shared_searches}"
    );
}

#[test]
fn the_portable_code_gives_the_same_bits() {
    let mut instruction_sets = vec![Arch::new()];
    #[cfg(target_arch = "x86_64")]
    instruction_sets.extend(pulp::x86::V3::try_new().map(Arch::V3));
    instruction_sets.push(Arch::Scalar);
    for seed in 0..50 {
        let plan = random_plan(seed);
        for demands in [None, Some(&Demands::new(&plan.program, &plan.evidence))] {
            let blocks: Vec<_> =
                instruction_sets.iter().map(|&set| block(&plan, demands, set, seed)).collect();
            assert!(blocks.iter().all(|block| *block == blocks[0]), "seed {seed}");
        }
    }
}

#[test]
fn a_range_of_lanes_has_just_those() {
    for range in [0..0, 0..LANES, 3..64, 63..65, 488..LANES] {
        assert!(Lanes::range(range.clone()).iter().eq(range));
    }
}
