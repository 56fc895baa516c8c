//! Yardstick (a): the paper's algorithms on SWI-Prolog, which stands in for YAP.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, bail};

use super::engine::PATHS;
use super::graph::Graph;
use super::job::{Inference, Job};
use super::loading::{Loading, peak_bytes};
use super::measurement::{Measurement, Outcome};
use crate::peers::SWI_PROLOG;

const SOURCES: [(&str, &str); 4] = [
    ("paths.pl", PATHS),
    ("proofs.pl", include_str!("prolog/proofs.pl")),
    ("sampling.pl", include_str!("prolog/sampling.pl")),
    ("serve.pl", include_str!("prolog/serve.pl")),
];
/// Indexing is part of the loading, which has no limit.
const WARM_UP_LIMIT: Duration = Duration::from_secs(86_400);

/// One process with one network loaded.
pub(super) struct SwiProlog<'a> {
    graph: &'a Graph,
    process: Child,
    requests: ChildStdin,
    replies: BufReader<ChildStdout>,
}

impl<'a> SwiProlog<'a> {
    pub(super) fn start(graph: &'a Graph) -> Result<(Self, Loading)> {
        let directory = tempfile::tempdir()?;
        for (name, text) in SOURCES {
            fs::write(directory.path().join(name), text)?;
        }
        write_facts(graph, &directory.path().join("facts.pl"))?;
        let mut process = Command::new(SWI_PROLOG)
            .args(["-O", "-q", "-f", "none", "--stack-limit=4g", "-g", "serve", "-t", "halt"])
            .arg("serve.pl")
            .current_dir(directory.path())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .context("cannot start SWI-Prolog")?;
        let (requests, replies) =
            process.stdin.take().zip(process.stdout.take()).context("there are no pipes")?;
        let mut started = Self { graph, process, requests, replies: BufReader::new(replies) };
        let load_time = started.reply()?.0.search_time;
        let index_time = started.run(Job::WARM_UP, 0, WARM_UP_LIMIT)?.search_time;
        let peak_bytes = peak_bytes(started.process.id());
        Ok((started, Loading { load_time, index_time, peak_bytes }))
    }

    /// Bounds are searched for this many `rounds`.
    pub(super) fn run(&mut self, job: Job, rounds: usize, limit: Duration) -> Result<Measurement> {
        let method = match job.inference {
            Inference::KBest(k) => format!("k_best({k})"),
            Inference::Exact => "exact".to_owned(),
            Inference::Bounds(_) => format!("bounds({rounds})"),
            Inference::MonteCarlo(delta) => format!("monte_carlo({delta})"),
        };
        let (goal, limit) = (job.goal(self.graph), limit.as_secs_f64());
        writeln!(self.requests, "job({method}, {goal}, {limit}).")?;
        let (timed, count, samples) = self.reply()?;
        Ok(if job.is_sampled() {
            timed.with_samples(count, samples)
        } else {
            Measurement { proofs: timed.is_finished().then_some(count as usize), ..timed }
        })
    }

    fn reply(&mut self) -> Result<(Measurement, u64, u64)> {
        let mut line = String::new();
        self.replies.read_line(&mut line)?;
        let [outcome, seconds, count, samples] = line.split_whitespace().collect::<Vec<_>>()[..]
        else {
            bail!("SWI-Prolog ended, or gave no answer: {line:?}");
        };
        let outcome = match outcome {
            "finished" => Outcome::Finished,
            "time" => Outcome::OutOfTime,
            "memory" => Outcome::OutOfMemory,
            other => bail!("SWI-Prolog's search {other}"),
        };
        let timed = Measurement { outcome, search_time: seconds.parse()?, ..Default::default() };
        Ok((timed, count.parse()?, samples.parse()?))
    }
}

impl Drop for SwiProlog<'_> {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

/// As the paper's term expansion would leave them, so that SWI-Prolog does not pay for that.
fn write_facts(graph: &Graph, path: &Path) -> Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    for (link, id) in graph.links.iter().zip(1..) {
        let [from, to] = link.ends.map(|node| graph.name(node));
        let cost = link.probability.max(f64::MIN_POSITIVE).ln().abs();
        writeln!(file, "fact({from},{to},{id},{cost:.16}).")?;
    }
    Ok(file.flush()?)
}
