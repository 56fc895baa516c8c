//! The results of the modes as Markdown, as JSON and as targets.

use serde_json::{Value, json};

use super::{LONG_RUN, Mode, Outcome, Row, Trial};
use crate::bench_biomine::markdown::{Column, milliseconds, section};
use crate::bench_peers::targets::{Target, Verdict};

const SPEED_TARGETS: [(&str, &str, f64); 4] = [
    ("lfi", "100 times ProbLog 2", 100.0),
    ("mpe", "20 times ProbLog 2, where it needs seconds", 20.0),
    ("dt", "20 times ProbLog 2, where it needs seconds", 20.0),
    ("sample", "20 times ProbLog 2, where it needs seconds", 20.0),
];
const LEAST_PEER_SECONDS: f64 = 1.0;
/// Two runs of one command differ by about this much.
const MEMORY_NOISE: u64 = 1 << 20;

impl Trial {
    fn is_out_of_time(&self) -> bool {
        matches!(self.outcome, Outcome::OutOfTime)
    }

    fn outcome_text(&self) -> &'static str {
        match self.outcome {
            Outcome::Found(_) => "solved",
            Outcome::Wrong(_) => "WRONG",
            Outcome::Error(_) => "error",
            Outcome::OutOfTime => "out of time",
        }
    }

    fn reason(&self) -> Option<&str> {
        match &self.outcome {
            Outcome::Wrong(reason) | Outcome::Error(reason) => Some(reason),
            _ => None,
        }
    }

    fn time(&self) -> String {
        match self.outcome {
            Outcome::Found(_) => milliseconds(self.seconds),
            Outcome::OutOfTime => format!("> {}", milliseconds(self.seconds)),
            _ => self.outcome_text().to_owned(),
        }
    }

    fn mebibytes(&self) -> String {
        let size = self.findings().map(|_| self.peak_bytes as f64 / f64::from(1 << 20));
        size.map_or_else(|| self.outcome_text().to_owned(), |size| format!("{size:.1}"))
    }
}

impl Row {
    /// The least that it can be, if ProbLog 2 ran out of time.
    fn speed_up(&self) -> Option<f64> {
        let peer = self.peer.as_ref().filter(|p| p.findings().is_some() || p.is_out_of_time())?;
        (self.ours.findings().is_some() && !self.is_contradicted())
            .then(|| peer.seconds / self.ours.seconds)
    }

    fn speed_up_text(&self) -> Option<String> {
        let sign = if self.peer.as_ref()?.is_out_of_time() { "> " } else { "" };
        Some(format!("{sign}{:.0}", self.speed_up()?))
    }

    fn confirmed_by(&self) -> Option<&'static str> {
        self.ours.findings().filter(|_| !self.is_contradicted())?;
        match self.case.mode {
            Mode::Sample { .. } => Some("exact marginals"),
            _ => self.peer.as_ref()?.findings().map(|_| "ProbLog 2"),
        }
    }

    fn speed_verdict(&self, factor: f64) -> Option<Verdict> {
        let peer = self.peer.as_ref()?;
        Some(match self.speed_up() {
            Some(speed_up) if speed_up >= factor => {
                Verdict::of(true, self.confirmed_by().is_some())
            }
            Some(_) => {
                Verdict::of(false, !peer.is_out_of_time() && peer.seconds >= LEAST_PEER_SECONDS)
            }
            None => Verdict::of(false, self.ours.findings().is_none() || self.is_contradicted()),
        })
    }
}

pub(crate) fn markdown(rows: &[Row]) -> String {
    let columns: &[Column<Row>] = &[
        ("input", &|row| Some(row.case.name.clone())),
        ("flags", &|row| Some(row.case.mode.flags())),
        ("problog", &|row| Some(row.ours.time())),
        ("ProbLog 2", &|row| Some(row.peer.as_ref()?.time())),
        ("speed-up", &Row::speed_up_text),
        ("our MiB", &|row| Some(row.ours.mebibytes())),
        (&format!("at {LONG_RUN} times the count"), &|row| Some(row.long.as_ref()?.mebibytes())),
        ("confirmed by", &|row| {
            let otherwise = if row.is_contradicted() { "DISAGREES" } else { "nothing" };
            Some(row.confirmed_by().unwrap_or(otherwise).to_owned())
        }),
    ];
    let mut faults = String::new();
    for row in rows {
        let ours = row.our_trials().map(|trial| ("problog", trial));
        for (system, trial) in ours.chain(row.peer.iter().map(|trial| ("ProbLog 2", trial))) {
            let Some(reason) = trial.reason().map(|text| text.replace('`', "'")) else { continue };
            faults +=
                &format!("- {}, {system}, {}: `{reason}`\n", row.case.name, trial.outcome_text());
        }
        faults.extend(
            row.disagreement().map(|how| format!("- {} DISAGREES: {how}\n", row.case.name)),
        );
    }
    let gap = if faults.is_empty() { "" } else { "\n" };
    section("Other modes", rows, columns) + &faults + gap
}

pub(crate) fn json(row: &Row) -> Value {
    let trial = |trial: &Trial| {
        json!({
            "outcome": trial.outcome_text(),
            "reason": trial.reason(),
            "seconds": trial.seconds,
            "peak_bytes": trial.peak_bytes,
        })
    };
    json!({
        "input": row.case.name,
        "flags": row.case.mode.flags(),
        "ours": trial(&row.ours),
        "ours_lengthened": row.long.as_ref().map(trial),
        "problog2": row.peer.as_ref().map(trial),
        "confirmed_by": row.confirmed_by(),
        "disagreement": row.disagreement(),
    })
}

pub(crate) fn targets(rows: &[Row]) -> Vec<Target> {
    let mut targets = Vec::new();
    for (mode, goal, factor) in SPEED_TARGETS {
        let rows = || rows.iter().filter(|row| row.case.mode.name() == mode);
        let cases = rows().filter_map(|row| Some((&*row.case.name, row.speed_verdict(factor)?)));
        let least = rows().filter_map(Row::speed_up).reduce(f64::min);
        let figure = least.map(|least| format!("at least {:.0} times", least.floor()));
        targets
            .extend(rows().next().map(|_| Target::on_named(mode, goal, cases.collect(), figure)));
    }
    let lengthened = rows.iter().filter_map(|row| Some((row, row.long.as_ref()?)));
    let growth = |row: &Row, long: &Trial| long.peak_bytes.saturating_sub(row.ours.peak_bytes);
    if let Some(most) = lengthened.clone().map(|(row, long)| growth(row, long)).max() {
        let cases = lengthened.map(|(row, long)| {
            let ended = long.findings().zip(row.case.mode.lengthened());
            let is_certain =
                row.is_solved() && ended.is_some_and(|(found, mode)| !found.ended_early(mode));
            (&*row.case.name, Verdict::of(growth(row, long) <= MEMORY_NOISE, is_certain))
        });
        let goal = "memory does not grow with samples or iterations";
        let figure = Some(format!("at most {} KiB more", most >> 10));
        targets.push(Target::on_named("lfi and sample", goal, cases.collect(), figure));
    }
    targets
}
