//! The project's targets for speed, each judged by what a run measured.

use super::Results;
use super::cell::Cell;
use super::engine::MEMORY_LIMIT;
use super::job::{Inference, Paths};
use super::loading::Loaded;
use super::measurement::{Measurement, Outcome};

const LARGE_LINKS: usize = 6_000_000;

pub(super) struct Target {
    pub name: &'static str,
    pub goal: &'static str,
    /// The figure, and whether it meets the goal.
    pub measured: Option<(String, bool)>,
}

impl Target {
    pub(super) fn verdict(&self) -> &'static str {
        match self.measured {
            Some((_, true)) => "met",
            Some((_, false)) => "missed",
            None => "not measured",
        }
    }
}

fn target(name: &'static str, goal: &'static str, measured: Option<(String, bool)>) -> Target {
    Target { name, goal, measured }
}

pub(super) fn judge(results: &Results) -> Vec<Target> {
    let cells = |tables: &[u8]| -> Vec<&Cell> {
        let chosen = results.tables.iter().filter(|filled| tables.contains(&filled.table.number));
        chosen.flat_map(|filled| &filled.cells).collect()
    };
    // On a network of the user's own, a table's number does not say how large it is.
    let of_stand_in = |table| if results.are_stand_ins { cells(&[table]) } else { Vec::new() };
    let all = cells(&[1, 2, 3, 4, 5, 6, 7, 8, 9]);
    let searches: Vec<_> = all.iter().copied().filter(|cell| !cell.job.is_sampled()).collect();
    let memo: Vec<_> = all.iter().copied().filter(|cell| cell.job.paths == Paths::Memo).collect();
    let per_sample = |a: Measurement, b: Measurement| Some(a.time_per_sample? / b.time_per_sample?);

    let mut targets = loading(&results.loaded);
    targets.extend([
        target(
            "proof search, geometric mean",
            "10 times SWI-Prolog",
            mean(&searches, Cell::speed_up, |mean| mean >= 10.0),
        ),
        target("proof search, worst cell of 0.1 s or more", "3 times SWI-Prolog", worst(&searches)),
        target(
            "Monte Carlo over memopath/3",
            "10 times SWI-Prolog",
            mean(&memo, Cell::speed_up, |mean| mean >= 10.0),
        ),
        target(
            "Monte Carlo over memopath/3 on Large",
            "at most 5 times the plain search's time",
            mean(&of_stand_in(7), |cell| per_sample(cell.ours, cell.plain), |mean| mean <= 5.0),
        ),
        target(
            "Monte Carlo over memopath/3 on two threads",
            "1.8 times one thread",
            mean(&memo, |cell| per_sample(cell.ours, cell.two_threads?), |mean| mean >= 1.8),
        ),
        target("k = 1024 on Large, with the BDD", "each within 60 s", k_1024(&of_stand_in(6))),
        target("bounds on Medium", "valid intervals, in bounded memory", bounds(&of_stand_in(9))),
        target(
            "vectorised sampling on Medium, worst cell",
            "50 times SWI-Prolog's memopath/3",
            least(&of_stand_in(10), Cell::speed_up, |least| least >= 50.0),
        ),
        target(
            "vectorised sampling on Medium, worst cell",
            "faster than the plain search",
            least(&of_stand_in(10), Cell::speed_up_over_plain, |least| least > 1.0),
        ),
    ]);
    targets
}

fn loading(loaded: &[Loaded]) -> Vec<Target> {
    let of_size = |links| loaded.iter().find(|loaded| loaded.links == links);
    let (large, tenth) = (of_size(LARGE_LINKS), of_size(LARGE_LINKS / 10));
    let speed = large.and_then(|large| {
        let ratio = large.swi_prolog?.total_time() / large.ours.total_time();
        Some((format!("{ratio:.1} times"), ratio >= 20.0))
    });
    let peak = large.and_then(|large| large.ours.peak_bytes);
    let memory = peak.map(|bytes| (format!("{} MiB", bytes >> 20), bytes < 1 << 30));
    let growth = large.zip(tenth).map(|(large, tenth)| {
        let ratio = large.ours.total_time() / tenth.ours.total_time();
        (format!("{ratio:.1} times"), ratio <= 15.0)
    });
    vec![
        target("load and index 6M facts", "20 times SWI-Prolog", speed),
        target("memory for 6M facts", "under 1 GiB", memory),
        target("time for 6M facts over that for 0.6M", "linear: at most 15 times", growth),
    ]
}

/// The geometric mean of the ratios that are known.
fn mean(
    cells: &[&Cell],
    ratio: impl Fn(&Cell) -> Option<f64>,
    is_met: impl Fn(f64) -> bool,
) -> Option<(String, bool)> {
    let logs: Vec<f64> = cells.iter().filter_map(|cell| ratio(cell)).map(f64::ln).collect();
    let mean = (logs.iter().sum::<f64>() / logs.len() as f64).exp();
    let text = format!("{mean:.2} times, over {} of {} cells", logs.len(), cells.len());
    (!logs.is_empty()).then(|| (text, is_met(mean)))
}

/// The least of the ratios that are known.
fn least(
    cells: &[&Cell],
    ratio: impl Fn(&Cell) -> Option<f64>,
    is_met: impl Fn(f64) -> bool,
) -> Option<(String, bool)> {
    let ratios: Vec<f64> = cells.iter().filter_map(|cell| ratio(cell)).collect();
    let least = ratios.iter().copied().reduce(f64::min)?;
    Some((
        format!("{least:.2} times, over {} of {} cells", ratios.len(), cells.len()),
        is_met(least),
    ))
}

fn worst(cells: &[&Cell]) -> Option<(String, bool)> {
    let long = cells.iter().filter_map(|cell| {
        let (theirs, ratio) = (cell.swi_prolog?, cell.speed_up()?);
        let is_long = theirs.search_time.max(cell.ours.search_time) >= 0.1;
        is_long.then_some((ratio, theirs.is_finished()))
    });
    let least = |a: &(f64, bool), b: &(f64, bool)| a.0.total_cmp(&b.0);
    // Where SWI-Prolog ran out, a low ratio may only mean that the limit was short.
    let misses = long.clone().filter(|&(ratio, is_known)| is_known && ratio < 3.0);
    if let Some((ratio, _)) = misses.min_by(least) {
        return Some((format!("{ratio:.2} times"), false));
    }
    let (ratio, is_known) = long.min_by(least).filter(|&(ratio, _)| ratio >= 3.0)?;
    Some((format!("{}{ratio:.2} times", if is_known { "" } else { "at least " }), true))
}

fn k_1024(cells: &[&Cell]) -> Option<(String, bool)> {
    let time = |cell: &&Cell| cell.ours.search_time + cell.ours.diagram_time.unwrap_or(0.0);
    let last = || cells.iter().filter(|cell| cell.job.inference == Inference::KBest(1024));
    let slowest = last().map(time).max_by(f64::total_cmp)?;
    if last().all(|cell| cell.ours.is_finished()) {
        return Some((format!("slowest {slowest:.2} s"), slowest <= 60.0));
    }
    // A limit under a minute decides nothing.
    let failed = cells.iter().find(|cell| {
        cell.ours.outcome == Outcome::OutOfMemory
            || (!cell.ours.is_finished() && time(cell) >= 59.9)
    })?;
    Some((format!("{} at k = {}", failed.ours.outcome.text(), failed.job.row()), false))
}

fn bounds(cells: &[&Cell]) -> Option<(String, bool)> {
    let run = || cells.iter().filter(|cell| cell.ours.outcome != Outcome::NotRun);
    let widths = run().map(|cell| cell.ours.interval.map_or(1.0, |[lower, upper]| upper - lower));
    let widest = widths.max_by(f64::total_cmp)?;
    let valid = run().filter(|cell| cell.are_bounds_confirmed == Some(true)).count();
    let full = run().filter(|cell| cell.ours.outcome == Outcome::OutOfMemory).count();
    let (cells, limit) = (run().count(), MEMORY_LIMIT >> 30);
    let text = format!(
        "{valid} of {cells} hold a sampled estimate, the widest {widest:.3}; {full} reached {limit} GiB"
    );
    Some((text, valid == cells && full == 0))
}
