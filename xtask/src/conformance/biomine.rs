//! The rows of `expected.tsv`: path queries on real networks.

use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use problog::{Limits, Method, MonteCarlo, Program, Solver};

use super::Tally;
use crate::{files, network};

const TOLERANCE: f64 = 1e-9;
const INTERVAL_WIDTH: f64 = 0.01;
const STANDARD_ERRORS: f64 = 4.0;
const TIME_LIMIT: Duration = Duration::from_secs(120);

struct Row<'a> {
    network: &'a str,
    query: &'a str,
    method: Method,
    probability: f64,
    /// None where there are too many to list.
    proofs: Option<usize>,
}

pub(super) fn check(directory: &Path, tally: &mut Tally) -> Result<()> {
    let table = files::read(&directory.join("expected.tsv"))?;
    let parse = |line| Row::parse(line).with_context(|| format!("in the row {line:?}"));
    let rows: Vec<Row> = table.lines().skip(1).map(parse).collect::<Result<_>>()?;
    for rows in rows.chunk_by(|one, next| one.network == next.network) {
        let program = network::load(directory, rows[0].network)?;
        for row in rows {
            let mut record = |way: &str, checked: Result<()>| {
                let name = format!("{} {} {:?} ({way})", row.network, row.query, row.method);
                tally.record(&name, checked);
            };
            if row.proofs.is_none() {
                record("sampled", row.check_by_sampling(&program));
                continue;
            }
            for backend in problog::backends() {
                let solver = solver(row.method).backend(backend.clone());
                record(backend.name(), row.check_by_proofs(&program, &solver));
            }
        }
    }
    Ok(())
}

fn solver(method: Method) -> Solver {
    Solver::new(method).limits(Limits::default().timeout(TIME_LIMIT))
}

impl<'a> Row<'a> {
    fn parse(line: &'a str) -> Result<Self> {
        let cells: Vec<&str> = line.split('\t').collect();
        let [network, query, method, k, probability, proofs] = cells[..] else {
            bail!("expected six columns");
        };
        let method = match method {
            "exact" => Method::Exact,
            "explanation" => Method::Explanation,
            "kbest" => Method::KBest(k.parse()?),
            _ => bail!("unknown method"),
        };
        let proofs = (!proofs.is_empty()).then(|| proofs.parse()).transpose()?;
        Ok(Self { network, query, method, probability: probability.parse()?, proofs })
    }

    fn check_by_proofs(&self, program: &Program, solver: &Solver) -> Result<()> {
        let estimate = network::ask(program, solver, self.query)?;
        let (expected, found) = (self.proofs, estimate.proofs);
        ensure!(found == expected, "expected {expected:?} proofs, found {found:?}");
        self.compare(estimate.probability, TOLERANCE)
    }

    /// Within one world, `memopath/3` succeeds when `path/3` does, and ends far sooner.
    fn check_by_sampling(&self, program: &Program) -> Result<()> {
        let solver = solver(Method::MonteCarlo(MonteCarlo::new(INTERVAL_WIDTH)));
        let estimate = network::ask(program, &solver, &format!("memo{}", self.query))?;
        let samples = estimate.samples.context("no count of samples")?;
        let variance = self.probability * (1.0 - self.probability) / samples as f64;
        self.compare(estimate.probability, STANDARD_ERRORS * variance.sqrt())
    }

    fn compare(&self, found: Option<f64>, tolerance: f64) -> Result<()> {
        let (expected, found) = (self.probability, found.context("no probability")?);
        ensure!((found - expected).abs() <= tolerance, "expected {expected}, found {found}");
        Ok(())
    }
}
