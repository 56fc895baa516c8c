//! A table's search times as SVG: one panel for each query, on a logarithmic scale.

use super::cell::Cell;
use super::measurement::Measurement;
use super::tables::{Experiment, Filled};
use crate::svg::{GRID, document, line, text};

const LEFT: f64 = 60.0;
const TOP: f64 = 80.0;
const PANEL_WIDTH: f64 = 280.0;
const PANEL_HEIGHT: f64 = 240.0;
const GAP: f64 = 20.0;

/// A name, a colour (Okabe and Ito's, for colour-blind readers), and the milliseconds of a cell.
type Series = (&'static str, &'static str, fn(&Cell) -> Option<f64>);

const SERIES: [Series; 4] = [
    ("ProbLog", "#0072b2", |cell| milliseconds(cell, cell.ours)),
    ("SWI-Prolog", "#d55e00", |cell| milliseconds(cell, cell.swi_prolog?)),
    ("plain search", "#009e73", |cell| milliseconds(cell, cell.plain)),
    ("paper (its network, Core 2 Duo)", "#999999", |cell| cell.paper?.search_ms.parse().ok()),
];

fn milliseconds(cell: &Cell, measured: Measurement) -> Option<f64> {
    if cell.job.paths.is_grounded() {
        return Some(measured.time_per_sample? * 1e3);
    }
    measured.is_finished().then_some(measured.search_time * 1e3)
}

fn decades(series: &Series, cell: &Cell) -> Option<f64> {
    series.2(cell).filter(|&time| time > 0.0).map(f64::log10)
}

pub(super) fn svg(filled: &Filled) -> String {
    let all = || SERIES.iter().flat_map(|s| filled.cells.iter().filter_map(|c| decades(s, c)));
    let lowest = all().reduce(f64::min).unwrap_or(0.0).floor();
    let highest = all().fold(lowest + 1.0, f64::max).ceil();
    let y = |decades: f64| TOP + PANEL_HEIGHT * (highest - decades) / (highest - lowest);
    let (width, height) = (LEFT + 3.0 * (PANEL_WIDTH + GAP), TOP + PANEL_HEIGHT + 90.0);

    let mut svg = text(LEFT, 20.0, "font-size='14'", &filled.title());
    let setting = filled.table.setting();
    let caption = match filled.table.experiment {
        Experiment::Vectorised => "The time for a sample in ms, without grounding.".to_owned(),
        _ => format!("T_P in ms against {setting}. A cell that ran out has no point."),
    };
    svg += &text(LEFT, 36.0, "", &caption);
    let shown = SERIES.iter().filter(|s| filled.cells.iter().any(|c| decades(s, c).is_some()));
    for (place, (name, colour, _)) in shown.enumerate() {
        let x = LEFT + 110.0 * place as f64;
        svg += &text(x, 52.0, &format!("fill='{colour}'"), &format!("● {name}"));
    }
    for power in lowest as i32..=highest as i32 {
        let y = y(f64::from(power));
        svg += &line([LEFT, y], [width - GAP, y], GRID);
        let label = match power {
            ..6 => format!("{:.*}", (-power).max(0) as usize, 10f64.powi(power)),
            _ => format!("1e{power}"),
        };
        svg += &text(LEFT - 6.0, y + 4.0, "text-anchor='end'", &label);
    }
    for (query, name) in filled.queries.iter().enumerate() {
        let left = LEFT + query as f64 * (PANEL_WIDTH + GAP);
        let cells: Vec<_> = filled.cells.iter().filter(|cell| cell.job.query == query).collect();
        svg += &text(left + PANEL_WIDTH / 2.0, TOP - 8.0, "text-anchor='middle'", name);
        svg += &panel(&cells, left, y);
    }
    document([width, height], 11, &svg)
}

fn panel(cells: &[&Cell], left: f64, y: impl Fn(f64) -> f64) -> String {
    let x = |row: usize| left + PANEL_WIDTH * (row as f64 + 0.5) / cells.len() as f64;
    let bottom = TOP + PANEL_HEIGHT;
    let mut svg = line([left, TOP], [left, bottom], "black");
    for (row, cell) in cells.iter().enumerate() {
        let (x_label, y_label) = (x(row) + 4.0, bottom + 12.0);
        let turned = format!("text-anchor='end' transform='rotate(-50 {x_label:.1} {y_label})'");
        svg += &text(x_label, y_label, &turned, &cell.job.row());
        for series @ (_, colour, _) in &SERIES {
            let point = |row: usize| Some([x(row), y(decades(series, cells[row])?)]);
            let Some(here @ [cx, cy]) = point(row) else { continue };
            svg += &format!("<circle cx='{cx:.1}' cy='{cy:.1}' r='3' fill='{colour}'/>\n");
            let before = row.checked_sub(1).filter(|&before| cell.job.includes(cells[before].job));
            svg.extend(before.and_then(point).map(|before| line(before, here, colour)));
        }
    }
    svg
}
