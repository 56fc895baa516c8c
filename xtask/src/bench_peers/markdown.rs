//! The results as Markdown.

use super::Results;
use super::fastest::Fastest;
use super::growth::{Growth, Pair};
use super::judge::Confirmation;
use super::marginals::Row;
use super::verdict::Target;
use crate::markdown::{Column, milliseconds, section};

/// `figure` stands behind the table of marginals.
pub(super) fn document(results: &Results, targets: &[Target], figure: &str) -> String {
    let mut text =
        format!("# Exact inference beside its peers\n\n- {}\n\n", results.notes.join("\n- "));
    if !results.rows.is_empty() {
        text += &(marginals(results) + figure);
    }
    if !results.growth.rows.is_empty() {
        text += &growth(&results.growth);
    }
    if !results.modes.is_empty() {
        text += &super::modes::report::markdown(&results.modes);
    }
    text += &(faults(results) + &self::targets(targets));
    text.trim_end().to_owned() + "\n"
}

fn memory(row: &Row) -> Option<String> {
    Some((row.ours().peak_bytes? >> 20).to_string())
}

fn speed_up(row: &Row, theirs: &Fastest) -> Option<String> {
    Some(format!("{}{:.1}", theirs.sign(), theirs.seconds / row.ours().solved_in()?))
}

fn confirmation(row: &Row, stored: &str) -> Option<String> {
    row.ours().answers()?;
    let Confirmation { by_stored, peers, variants } = &row.confirmation;
    let count =
        |n: usize, noun| (n > 0).then(|| format!("{n} {noun}{}", if n > 1 { "s" } else { "" }));
    let sources = [
        by_stored.then(|| stored.to_owned()),
        count(peers.len(), "peer"),
        count(*variants, "variant"),
    ];
    let text = sources.into_iter().flatten().collect::<Vec<_>>().join(", ");
    Some(match (row.confirmation.is_independent(), variants) {
        (true, _) => text,
        (false, 0) => "nothing".to_owned(),
        (false, _) => format!("only {text}"),
    })
}

fn marginals(results: &Results) -> String {
    let recorded = |row: &Row| results.recorded.get(&row.instance.name);
    let stored = if results.are_generated { "formula" } else { "header" };
    let times: Vec<_> = (0..results.systems.len())
        .map(|place| move |row: &Row| Some(row.attempts[place].time()))
        .collect();
    let name = |row: &Row| Some(row.instance.name.replace('|', "\\|"));
    let others: [Column<Row>; _] = [
        ("speed-up", &|row| speed_up(row, &Fastest::among(row.peers())?)),
        ("recorded elsewhere", &|row| {
            let fastest = recorded(row)?;
            let peer = fastest.peer.as_ref().map_or(String::new(), |peer| format!(" ({peer})"));
            Some(format!("{}{}{peer}", fastest.sign(), milliseconds(fastest.seconds)))
        }),
        ("speed-up on that", &|row| speed_up(row, recorded(row)?)),
        ("our MiB", &memory),
        ("confirmed by", &|row| confirmation(row, stored)),
    ];
    let mut columns: Vec<Column<Row>> = vec![("program", &name)];
    for (system, time) in results.systems.iter().zip(&times) {
        columns.push((system.name(), time));
    }
    columns.extend(others);
    let solved = results
        .systems
        .iter()
        .map(|&system| format!("{} {}", system.name(), results.solving_times(system).len()));
    let solved = solved.collect::<Vec<_>>().join(", ");
    let table = section("Marginals", &results.rows, &columns);
    format!("{table}Solved, of {}: {solved}.\n\n", results.rows.len())
}

fn growth(growth: &Growth) -> String {
    let columns: &[Column<Pair>] = &[
        ("program", &|pair| Some(pair.series_and_size().0.to_owned())),
        ("n", &|pair| Some(pair.series_and_size().1.to_string())),
        ("time at n", &|pair| Some(pair.small.ours().time())),
        ("time at 10 n", &|pair| Some(pair.large.ours().time())),
        ("ratio", &Pair::ratio_text),
        ("MiB at n", &|pair| memory(pair.small)),
        ("MiB at 10 n", &|pair| memory(pair.large)),
        ("confirmed at n by", &|pair| confirmation(pair.small, "formula")),
        ("at 10 n by", &|pair| confirmation(pair.large, "formula")),
    ];
    let table = section("Growth at fixed width", &growth.pairs(), columns);
    format!("{table}The ratios leave out a start-up of {} ms.\n\n", milliseconds(growth.start_up))
}

fn faults(results: &Results) -> String {
    let mut list = String::new();
    for row in results.all_rows() {
        list.extend(row.attempts.iter().filter_map(|it| it.fault(row.name(), it.system.name())));
    }
    if list.is_empty() { list } else { format!("## Wrong answers and errors\n\n{list}\n") }
}

fn targets(targets: &[Target]) -> String {
    let columns: &[Column<Target>] = &[
        ("what", &|target| Some(target.name.clone())),
        ("target", &|target| Some(target.goal.to_owned())),
        ("measured", &|target| Some(target.measured.clone())),
        ("verdict", &|target| Some(target.verdict.text().to_owned())),
    ];
    let mut text = section("Targets", targets, columns);
    for Target { name, goal, exceptions, .. } in targets.iter().filter(|t| !t.exceptions.is_empty())
    {
        let listed =
            exceptions.iter().map(|(name, verdict)| format!("{name} ({})", verdict.text()));
        text += &format!("- {name}, {goal}: {}\n", listed.collect::<Vec<_>>().join(", "));
    }
    text
}
