//! Karp and Luby's estimate of the probability that some proof holds, to a relative error.
//!
//! The stopping rule is that of Dagum, Karp, Luby and Ross, *An optimal algorithm for Monte Carlo
//! estimation* (2000): [`coverage`](crate::coverage) trials go on until a fixed number succeed.
//! With evidence, the probabilities of the evidence with and without the query are each estimated.

use std::f64::consts::E;

use problog_bdd::Scaled;
use problog_engine::{AssumeAll, Error, ErrorKind, Goal};
use problog_ground::{GroundProgram, Literal};
use problog_syntax::Term;

use crate::coverage::{Coverage, Trials};
use crate::grounding::{Grounded, ProofProgram};
use crate::sampling::{Blocks, LANES, Stream, wilson_interval};
use crate::task::Task;
use crate::{Estimate, KarpLuby, Progress, ground};

const RISK: f64 = 0.05;
/// A ground program is not asked for more proofs than this.
const MOST_PROOFS: usize = 1_000_000;
const BLOCKS_BETWEEN_REPORTS: u64 = 16;

/// How far an estimate may be off, as a share of the truth, and the probability that it is further.
#[derive(Clone, Copy)]
struct Accuracy {
    error: f64,
    risk: f64,
}

impl Accuracy {
    fn successes(self) -> f64 {
        1.0 + (1.0 + self.error) * 4.0 * (E - 2.0) * (2.0 / self.risk).ln() / self.error.powi(2)
    }
}

#[derive(Clone, Copy)]
struct Measured {
    probability: Scaled,
    lower: Scaled,
    upper: Scaled,
    trials: u64,
}

impl Measured {
    const CERTAIN: Self = Self::exactly(Scaled::ONE);

    const fn exactly(probability: Scaled) -> Self {
        Self { probability, lower: probability, upper: probability, trials: 0 }
    }

    fn given(self, evidence: Self, query: Term, proofs: usize) -> Estimate {
        let ratio = |joint: Scaled, evidence: Scaled| Some((joint / evidence).to_f64().min(1.0));
        Estimate {
            probability: ratio(self.probability, evidence.probability),
            lower: ratio(self.lower, evidence.upper),
            upper: ratio(self.upper, evidence.lower),
            proofs: Some(proofs),
            samples: Some(self.trials),
            ..Estimate::of(query)
        }
    }
}

/// What is known of the probability of the proofs, and the limit that ended the trials, if one did.
fn measure(
    task: &Task,
    coverage: &Coverage,
    accuracy: Accuracy,
    random: Stream,
) -> (Option<Measured>, Result<(), Error>) {
    let (least, sum) = (coverage.likeliest, coverage.sum);
    let most = if sum < Scaled::ONE { sum } else { Scaled::ONE };
    if least >= most {
        return (Some(Measured::exactly(least)), Ok(()));
    }
    let new_source = || Trials::new(coverage, random);
    let mut blocks = Blocks::new(task.solver, coverage.cost(), &new_source);
    let wanted = accuracy.successes().ceil() as u64;
    let (mut successes, mut trials) = (0_u64, 0_u64);
    let ended = loop {
        let missing = wanted - successes;
        let expected = missing as f64 * (trials + 1) as f64 / (successes + 1) as f64;
        let block = match blocks.next((expected / LANES as f64).ceil() as u64) {
            Ok(block) => block,
            Err(error) => break Err(error),
        };
        if let Some(last) = block.iter().nth((missing - 1).min(LANES as u64) as usize) {
            (successes, trials) = (wanted, trials + last as u64 + 1);
            break Ok(());
        }
        (successes, trials) = (successes + block.count(), trials + LANES as u64);
        if trials.is_multiple_of(BLOCKS_BETWEEN_REPORTS * LANES as u64) {
            let (lower, upper) = wilson_interval(successes as f64 / trials as f64, trials as f64);
            let width = (sum * (upper - lower).into()).to_f64().min(1.0);
            task.tell(Progress::Samples { count: trials, width });
        }
    };
    let measured = (trials > 0).then(|| {
        let share = successes as f64 / trials as f64;
        let (lower, upper) = match ended {
            Ok(()) => (share / (1.0 + accuracy.error), share / (1.0 - accuracy.error)),
            Err(_) => wilson_interval(share, trials as f64),
        };
        let [probability, lower, upper] = [share, lower, upper].map(|s| match sum * s.into() {
            low if low < least => least,
            high if high > most => most,
            between => between,
        });
        Measured { probability, lower, upper, trials }
    });
    (measured, ended)
}

/// Collects the proofs by the paper's search.
pub(crate) fn solve(task: &mut Task, goal: &Goal, settings: KarpLuby) -> Result<(), Error> {
    if !task.evidence.is_empty() {
        let message = "Karp-Luby sampling needs the ground program to take account of evidence";
        return Err(Error::new(ErrorKind::Unsupported, message).with_help("use --strategy tabled"));
    }
    let mut machine = task.machine(goal, AssumeAll)?;
    let accuracy = Accuracy { error: settings.relative_error, risk: RISK };
    for (query, trie) in task.all_proofs(&mut machine, goal)? {
        let mut facts = ProofProgram::default();
        let mut literal = |id| facts.fact(id, &machine);
        let proofs = trie.proofs().map(|ids| ids.into_iter().map(&mut literal).collect()).collect();
        let coverage = Coverage::new(&facts.program, proofs, &task.solver.limits)?;
        let (measured, ended) = measure(task, &coverage, accuracy, Stream::new(settings.seed));
        task.estimates.extend(measured.map(|m| m.given(Measured::CERTAIN, query, coverage.len())));
        ended?;
    }
    Ok(())
}

/// Lists the minimal proofs of a ground program.
pub(crate) fn solve_ground(
    task: &mut Task,
    grounded: Grounded,
    settings: KarpLuby,
) -> Result<(), Error> {
    let mut program = grounded.grounder.program().clone();
    let (random, error) = (Stream::new(settings.seed), settings.relative_error);
    let (mut accuracy, mut evidence) = (Accuracy { error, risk: RISK }, Measured::CERTAIN);
    if !grounded.evidence.is_empty() {
        // The ratio of two estimates that are this close is within the error.
        accuracy = Accuracy { error: error / (2.0 + error), risk: RISK / 2.0 };
        let coverage = proofs_of(task, &mut program, &grounded.evidence)?;
        if coverage.sum.is_zero() {
            return Err(task.conflict(&program, &grounded.evidence));
        }
        let (measured, ended) = measure(task, &coverage, accuracy, random.branch(0));
        ended?;
        evidence = measured.unwrap_or(evidence);
    }
    for (answer, query) in grounded.answers.into_iter().zip(grounded.queries) {
        let coverage = proofs_of(task, &mut program, &[&[query], &grounded.evidence[..]].concat())?;
        let (measured, ended) = measure(task, &coverage, accuracy, random.branch(1));
        task.estimates.extend(measured.map(|m| m.given(evidence, answer, coverage.len())));
        ended?;
    }
    Ok(())
}

fn proofs_of<'a>(
    task: &mut Task,
    program: &'a mut GroundProgram,
    conjunction: &[Literal],
) -> Result<Coverage<'a>, Error> {
    let goal = program.add_atom();
    program.add_rule(goal, conjunction);
    let proofs = task.on_ground(|_, resources| {
        ground::best_proofs(program, goal.into(), MOST_PROOFS + 1, false, resources)
    })?;
    if proofs.len() > MOST_PROOFS {
        let message =
            format!("Karp-Luby sampling needs every proof, and there are over {MOST_PROOFS}");
        return Err(Error::new(ErrorKind::Unsupported, message)
            .with_help("use exact inference, --method bounds or --method montecarlo"));
    }
    let proofs = proofs.into_iter().map(|proof| proof.literals).collect();
    Coverage::new(program, proofs, &task.solver.limits)
}
