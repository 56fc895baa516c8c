//! Instances solved against time, as SVG.

use super::Results;
use super::systems::System;
use crate::svg::{GRID, document, line, text};

const LEFT: f64 = 60.0;
const TOP: f64 = 50.0;
const WIDTH: f64 = 560.0;
const HEIGHT: f64 = 320.0;
const LEGEND_WIDTH: f64 = 180.0;

/// Okabe and Ito's colours, for colour-blind readers, and dashes for print.
fn style(system: System) -> (&'static str, &'static str) {
    match system {
        System::Ours => ("#0072b2", "none"),
        System::Sdd => ("#d55e00", "7 3"),
        System::Ddnnf => ("#cc79a7", "2 2"),
        System::Aspmc => ("#009e73", "9 3 2 3"),
    }
}

/// Each curve ends at the system's limit.
pub(super) fn svg(results: &Results, limit: impl Fn(System) -> f64) -> String {
    let curves: Vec<_> = results.systems.iter().map(|&s| (s, results.solving_times(s))).collect();
    let times =
        curves.iter().flat_map(|(system, times)| times.iter().copied().chain([limit(*system)]));
    let lowest = times.clone().fold(1.0, f64::min).log10().floor();
    let highest = times.map(f64::log10).fold(lowest + 1.0, f64::max).ceil();
    let total = results.rows.len().max(1);
    let x = |seconds: f64| LEFT + WIDTH * (seconds.log10() - lowest) / (highest - lowest);
    let y = |solved: usize| TOP + HEIGHT * (1.0 - solved as f64 / total as f64);
    let (right, bottom) = (LEFT + WIDTH, TOP + HEIGHT);

    let mut svg = text(LEFT, 26.0, "font-size='15'", &format!("Instances solved, of {total}"));
    let caption = "seconds for an instance, whole process";
    svg += &text(LEFT + WIDTH / 2.0, bottom + 38.0, "text-anchor='middle'", caption);
    for power in lowest as i32..=highest as i32 {
        let seconds = 10f64.powi(power);
        svg += &line([x(seconds), TOP], [x(seconds), bottom], GRID);
        let label = format!("{seconds:.*}", (-power).max(0) as usize);
        svg += &text(x(seconds), bottom + 17.0, "text-anchor='middle'", &label);
    }
    let step = [1, 2, 5, 10, 20, 50].into_iter().find(|step| total <= 10 * step);
    for solved in (0..=total).step_by(step.unwrap_or(total / 10)) {
        svg += &line([LEFT, y(solved)], [right, y(solved)], GRID);
        svg += &text(LEFT - 8.0, y(solved) + 4.0, "text-anchor='end'", &solved.to_string());
    }
    svg += &(line([LEFT, TOP], [LEFT, bottom], "black")
        + &line([LEFT, bottom], [right, bottom], "black"));

    for (place, (system, times)) in curves.iter().enumerate() {
        let (colour, dashes) = style(*system);
        let mut path = format!("M{:.1} {bottom}", times.first().map_or(LEFT, |&first| x(first)));
        for (before, &seconds) in times.iter().enumerate() {
            path += &format!(" H{:.1} V{:.1}", x(seconds), y(before + 1));
        }
        let legend = TOP + 10.0 + 20.0 * place as f64;
        path += &format!(" H{:.1} M{} {legend} h24", x(limit(*system)), right + 12.0);
        svg += &format!(
            "<path d='{path}' fill='none' stroke='{colour}' stroke-width='2' \
             stroke-dasharray='{dashes}'/>\n"
        );
        svg +=
            &text(right + 42.0, legend + 4.0, "", &format!("{}: {}", system.name(), times.len()));
    }
    document([right + LEGEND_WIDTH, bottom + 50.0], 12, &svg)
}
