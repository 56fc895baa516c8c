//! The results as JSON. Our keys end in their unit; the paper's figures are text, as printed.

use serde_json::{Value, json};

use super::Results;
use super::cell::Cell;
use super::loading::{Loaded, Loading};
use super::measurement::{Measurement, Outcome};
use super::tables::Filled;
use super::targets::Target;

pub(super) fn document(notes: &[String], results: &Results, targets: &[Target]) -> Value {
    json!({
        "notes": notes,
        "stand_ins": results.are_stand_ins,
        "loading": results.loaded.iter().map(loaded).collect::<Value>(),
        "tables": results.tables.iter().map(table).collect::<Value>(),
        "targets": targets.iter().map(target).collect::<Value>(),
    })
}

fn loaded(loaded: &Loaded) -> Value {
    let loading = |loading: Loading| {
        json!({
            "load_seconds": loading.load_time,
            "index_seconds": loading.index_time,
            "peak_bytes": loading.peak_bytes,
        })
    };
    let paper = |[load, index]: [f64; 2]| json!({ "load_seconds": load, "index_seconds": index });
    json!({
        "network": loaded.network,
        "links": loaded.links,
        "problog": loading(loaded.ours),
        "swi_prolog": loaded.swi_prolog.map(loading),
        "paper": loaded.paper.map(paper),
    })
}

fn table(filled: &Filled) -> Value {
    let cell = |cell: &Cell| {
        json!({
            "query": filled.queries[cell.job.query],
            "row": cell.job.row(),
            "problog": measurement(cell.ours),
            "problog_two_threads": cell.two_threads.map(measurement),
            "swi_prolog": cell.swi_prolog.map(measurement),
            "plain": measurement(cell.plain),
            "agree": cell.agrees(),
            "paper": cell.paper.map(|paper| json!({
                "T_P": paper.search_ms,
                "T_B": paper.diagram_ms,
                "n": paper.diagrams,
                "S": paper.samples,
                "P": paper.probability,
            })),
        })
    };
    json!({
        "number": filled.table.number,
        "title": filled.title(),
        "cells": filled.cells.iter().map(cell).collect::<Value>(),
    })
}

fn measurement(measured: Measurement) -> Value {
    if measured.outcome == Outcome::NotRun {
        return json!({ "outcome": measured.outcome.text() });
    }
    json!({
        "outcome": measured.outcome.text(),
        "search_seconds": measured.search_time,
        "ground_seconds": measured.ground_time,
        "diagram_seconds": measured.diagram_time,
        "probability": measured.probability,
        "interval": measured.interval,
        "proofs": measured.proofs,
        "diagrams": measured.diagrams,
        "samples": measured.samples,
        "sample_seconds": measured.time_per_sample,
    })
}

fn target(target: &Target) -> Value {
    json!({
        "what": target.name,
        "target": target.goal,
        "measured": target.measured.as_ref().map(|(figure, _)| figure),
        "verdict": target.verdict(),
    })
}
