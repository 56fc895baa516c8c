//! The project's targets for the modes, each judged by what a run measured.

use super::{Row, Trial};
use crate::bench_peers::verdict::{Target, Verdict};

const SPEED_TARGETS: [(&str, &str, f64); 4] = [
    ("lfi", "100 times ProbLog 2", 100.0),
    ("mpe", "20 times ProbLog 2, where it needs seconds", 20.0),
    ("dt", "20 times ProbLog 2, where it needs seconds", 20.0),
    ("sample", "20 times ProbLog 2, where it needs seconds", 20.0),
];
const LEAST_PEER_SECONDS: f64 = 1.0;
/// Two runs of one command differ by about this much.
const MEMORY_NOISE: u64 = 1 << 20;

pub(crate) fn judge(rows: &[Row]) -> Vec<Target> {
    let speeds = SPEED_TARGETS.into_iter().filter_map(|target| speed(rows, target));
    speeds.chain(memory(rows)).collect()
}

fn speed(rows: &[Row], (mode, goal, factor): (&str, &'static str, f64)) -> Option<Target> {
    let rows = || rows.iter().filter(|row| row.case.mode.name() == mode);
    let cases = rows().filter_map(|row| Some((&*row.case.name, speed_verdict(row, factor)?)));
    let least = rows().filter_map(Row::speed_up).reduce(f64::min);
    let figure = least.map(|least| format!("at least {:.0} times", least.floor()));
    rows().next().map(|_| Target::on_each(mode, goal, cases.collect(), figure))
}

fn speed_verdict(row: &Row, factor: f64) -> Option<Verdict> {
    let peer = row.peer.as_ref()?;
    Some(match row.speed_up() {
        Some(speed_up) if speed_up >= factor => Verdict::of(true, row.confirmed_by().is_some()),
        Some(_) => Verdict::of(false, !peer.is_too_slow() && peer.seconds >= LEAST_PEER_SECONDS),
        None => Verdict::of(false, row.ours.answers().is_none() || row.is_contradicted()),
    })
}

fn memory(rows: &[Row]) -> Option<Target> {
    let lengthened = rows.iter().filter_map(|row| Some((row, row.long.as_ref()?)));
    let peak = |trial: &Trial| trial.peak_bytes.unwrap_or(0);
    let growth = |row: &Row, long: &Trial| peak(long).saturating_sub(peak(&row.ours));
    let most = lengthened.clone().map(|(row, long)| growth(row, long)).max()?;
    let cases = lengthened.map(|(row, long)| {
        let ended = long.answers().zip(row.case.mode.lengthened());
        let is_certain =
            row.is_solved() && ended.is_some_and(|(found, mode)| !found.ended_early(mode));
        (&*row.case.name, Verdict::of(growth(row, long) <= MEMORY_NOISE, is_certain))
    });
    let goal = "memory does not grow with samples or iterations";
    let figure = Some(format!("at most {} KiB more", most >> 10));
    Some(Target::on_each("lfi and sample", goal, cases.collect(), figure))
}
