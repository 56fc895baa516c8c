//! The results as Markdown.

use super::cell::Cell;
use super::loading::{Loaded, Loading};
use super::measurement::{Measurement, Outcome};
use super::tables::{Experiment, Filled};
use super::targets::Target;
use crate::markdown::{Column, milliseconds, section};

fn query(filled: &Filled, cell: &Cell) -> String {
    filled.queries[cell.job.query].replace('|', "\\|")
}

fn disagreement(cell: &Cell) -> Option<String> {
    (!cell.agrees()).then(|| "DISAGREE".to_owned())
}

fn search_time(measured: &Measurement) -> String {
    match (measured.outcome, measured.time_per_sample) {
        (Outcome::Finished, _) => milliseconds(measured.search_time),
        (outcome, Some(time)) => format!("{} ({} a sample)", outcome.text(), milliseconds(time)),
        (outcome, None) => outcome.text().to_owned(),
    }
}

fn probability(ours: &Measurement) -> Option<String> {
    let interval = ours.interval.map(|[lower, upper]| format!("[{lower:.3}, {upper:.3}]"));
    ours.probability.map(|probability| format!("{probability:.3}")).or(interval)
}

fn speed_up(cell: &Cell) -> Option<String> {
    let bound = match (cell.ours.is_finished(), cell.swi_prolog?.is_finished()) {
        (true, false) if !cell.job.is_sampled() => "> ",
        (false, true) if !cell.job.is_sampled() => "< ",
        _ => "",
    };
    Some(format!("{bound}{:.1}", cell.speed_up()?))
}

/// The systems take different numbers of samples here, so each is shown by its time for one.
fn rates(filled: &Filled) -> String {
    let per_sample = |measured: Measurement| match measured.time_per_sample {
        Some(seconds) => Some(milliseconds(seconds * 1e3)),
        None => Some(measured.outcome.text().to_owned()),
    };
    let columns: &[Column<Cell>] = &[
        ("query", &|cell| Some(query(filled, cell))),
        (filled.table.setting(), &|cell| Some(cell.job.row())),
        ("S", &|cell| Some(cell.ours.samples?.to_string())),
        ("P", &|cell| probability(&cell.ours)),
        ("grounding", &|cell| cell.ours.ground_time.map(milliseconds)),
        ("sampling", &|cell| Some(search_time(&cell.ours))),
        ("µs a sample", &|cell| per_sample(cell.ours)),
        ("2 threads µs", &|cell| per_sample(cell.two_threads?)),
        ("SWI-Prolog µs", &|cell| per_sample(cell.swi_prolog?)),
        ("speed-up", &speed_up),
        ("plain µs", &|cell| per_sample(cell.plain)),
        ("over plain", &|cell| Some(format!("{:.1}", cell.speed_up_over_plain()?))),
        ("check", &disagreement),
    ];
    section(&filled.title(), &filled.cells, columns)
}

pub(super) fn table(filled: &Filled) -> String {
    if filled.table.experiment == Experiment::Vectorised {
        return rates(filled);
    }
    let has_bounds = filled.table.experiment == Experiment::Bounds;
    let columns: &[Column<Cell>] = &[
        ("query", &|cell| Some(query(filled, cell))),
        (filled.table.setting(), &|cell| Some(cell.job.row())),
        ("S", &|cell| Some(cell.ours.samples?.to_string())),
        ("T_P", &|cell| Some(search_time(&cell.ours))),
        ("T_B", &|cell| cell.ours.diagram_time.map(milliseconds)),
        ("n", &|cell| Some(cell.ours.diagrams.filter(|_| has_bounds)?.to_string())),
        ("P", &|cell| probability(&cell.ours)),
        ("proofs", &|cell| Some(cell.ours.proofs?.to_string())),
        ("2 threads", &|cell| cell.two_threads.as_ref().map(search_time)),
        ("SWI-Prolog", &|cell| cell.swi_prolog.as_ref().map(search_time)),
        ("speed-up", &speed_up),
        ("plain", &|cell| Some(search_time(&cell.plain))),
        ("paper S", &|cell| Some(cell.paper?.samples.to_owned())),
        ("paper T_P", &|cell| Some(cell.paper?.search_ms.to_owned())),
        ("paper T_B", &|cell| Some(cell.paper?.diagram_ms.to_owned())),
        ("paper n", &|cell| Some(cell.paper?.diagrams.to_owned())),
        ("paper P", &|cell| Some(cell.paper?.probability.to_owned())),
        ("check", &disagreement),
    ];
    section(&filled.title(), &filled.cells, columns)
}

pub(super) fn loading(loaded: &[Loaded]) -> String {
    let peak = |loading: Loading| Some((loading.peak_bytes? >> 20).to_string());
    let columns: &[Column<Loaded>] = &[
        ("network", &|row| Some(row.network.clone())),
        ("links", &|row| Some(row.links.to_string())),
        ("load", &|row| Some(milliseconds(row.ours.load_time))),
        ("index", &|row| Some(milliseconds(row.ours.index_time))),
        ("peak MiB", &|row| peak(row.ours)),
        ("SWI-Prolog load", &|row| Some(milliseconds(row.swi_prolog?.load_time))),
        ("SWI-Prolog index", &|row| Some(milliseconds(row.swi_prolog?.index_time))),
        ("SWI-Prolog MiB", &|row| peak(row.swi_prolog?)),
        ("paper load", &|row| Some(format!("{:.0}", row.paper?[0] * 1e3))),
        ("paper index", &|row| Some(format!("{:.0}", row.paper?[1] * 1e3))),
    ];
    section("Loading", loaded, columns)
}

pub(super) fn targets(targets: &[Target]) -> String {
    let columns: &[Column<Target>] = &[
        ("what", &|target| Some(target.name.to_owned())),
        ("target", &|target| Some(target.goal.to_owned())),
        ("measured", &|target| Some(target.measured.clone()?.0)),
        ("verdict", &|target| Some(target.verdict().to_owned())),
    ];
    section("Targets", targets, columns)
}
