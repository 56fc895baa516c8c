//! The project's targets for exact inference, each judged by what a run measured.

use super::Results;
use super::fastest::Fastest;
use super::growth::Pair;
use super::marginals::Row;
use super::systems::System;
use super::verdict::{Target, Verdict};

const MOST_SECONDS: f64 = 60.0;
const MOST_BYTES: u64 = 8 << 30;
/// Ten, with room for caches and noise.
const MOST_GROWTH: f64 = 15.0;
const SMALL_NETWORK: &str = "alzheimer/nodes_0837.pl";
const LARGE_NETWORK: &str = "alzheimer/nodes_2814.pl";

pub(super) fn judge(results: &Results) -> Vec<Target> {
    let rows = &results.rows;
    let mut targets = vec![exactness(rows), resources(rows)];
    targets.extend(speed(rows, "the fastest peer", |row| Fastest::among(row.peers())));
    if !results.recorded.is_empty() {
        let recorded = |row: &Row| results.recorded.get(&row.instance.name).cloned();
        targets.extend(speed(rows, "the fastest time recorded elsewhere", recorded));
    }
    targets.extend(networks(rows));
    targets.extend(results.growth.pairs().iter().map(linearity));
    if results.all_rows().next().is_none() {
        targets.clear();
    }
    targets.extend(super::modes::targets::judge(&results.modes));
    targets
}

/// Whether we ran out of a limit that is shorter than the target's.
fn was_cut_short(row: &Row) -> bool {
    row.ours().is_too_slow() && row.ours().seconds < MOST_SECONDS
}

fn exactness(rows: &[Row]) -> Target {
    let verdict = |row: &Row| match row.ours().answers() {
        Some(_) => Verdict::of(true, row.confirmation.is_independent()),
        None => Verdict::of(false, !was_cut_short(row)),
    };
    let cases = rows.iter().map(|row| (row.name(), verdict(row))).collect();
    Target::on_each("every program", "exact to 1e-6 relative", cases, None)
}

fn resources(rows: &[Row]) -> Target {
    let verdict = |row: &Row| {
        let fits = row.ours().peak_bytes.is_some_and(|bytes| bytes <= MOST_BYTES);
        let is_in_time = row.ours().solved_in().is_some_and(|seconds| seconds <= MOST_SECONDS);
        Verdict::of(fits && is_in_time, !(fits && was_cut_short(row)))
    };
    let solved = || rows.iter().map(Row::ours).filter(|ours| ours.answers().is_some());
    let slowest = solved().map(|ours| ours.seconds).reduce(f64::max);
    let figure = slowest.zip(solved().filter_map(|ours| ours.peak_bytes).max());
    let figure =
        figure.map(|(s, bytes)| format!("solved in at most {s:.2} s and {} MiB", bytes >> 20));
    let cases = rows.iter().map(|row| (row.name(), verdict(row))).collect();
    Target::on_each("every program", "within 60 s and 8 GiB", cases, figure)
}

fn speed(rows: &[Row], rival: &str, fastest: impl Fn(&Row) -> Option<Fastest>) -> [Target; 2] {
    let target = |name: &str, goal, factor: f64, least_seconds: f64| {
        let compared = rows.iter().filter_map(|row| Some((row, fastest(row)?)));
        // A peer that ran out of a shorter limit may need that long too.
        let compared: Vec<_> =
            compared.filter(|(_, f)| f.seconds >= least_seconds || f.peer.is_none()).collect();
        let ratios =
            compared.iter().filter_map(|(row, f)| Some((f.seconds / row.ours().solved_in()?, f)));
        let least = ratios.min_by(|a, b| a.0.total_cmp(&b.0));
        let figure = least.map(|(ratio, f)| format!("worst solved {}{ratio:.1} times", f.sign()));
        let cases = compared.iter().map(|(row, f)| (row.name(), outruns(row, f, factor))).collect();
        Target::on_each(name, goal, cases, figure)
    };
    [
        target(&format!("{rival}, where 1 s or more"), "20 times as fast", 20.0, 1.0),
        target(rival, "never slower", 1.0, 0.0),
    ]
}

fn outruns(row: &Row, theirs: &Fastest, factor: f64) -> Verdict {
    let ours = row.ours();
    let is_within = ours.seconds * factor <= theirs.seconds;
    match ours.solved_in() {
        Some(_) => Verdict::of(is_within, is_within || theirs.peer.is_some()),
        None if ours.is_too_slow() => Verdict::of(false, !is_within && theirs.peer.is_some()),
        None => Verdict::Missed,
    }
}

fn networks(rows: &[Row]) -> Option<Target> {
    let named = |name| rows.iter().find(|row| row.name() == name);
    let (small, large) = (named(SMALL_NETWORK)?, named(LARGE_NETWORK)?);
    let problog2 = small.peers().iter().filter(|a| matches!(a.system, System::Sdd | System::Ddnnf));
    let finding = Fastest::among(problog2).map(|theirs| {
        let ours = large.ours();
        let time = ours.solved_in().map_or(ours.outcome.text().to_owned(), |s| format!("{s:.3} s"));
        let figure = format!("{time} against {}{:.3} s", theirs.sign(), theirs.seconds);
        (figure, outruns(large, &theirs, 5.0))
    });
    let finding = finding.unwrap_or((String::new(), Verdict::NotMeasured));
    let goal = "a fifth of ProbLog 2's time for nodes_0837.pl";
    Some(Target::single(LARGE_NETWORK.to_owned(), goal, finding))
}

fn linearity(pair: &Pair) -> Target {
    let rows = [pair.small, pair.large];
    let unsolved = rows.iter().map(|row| row.ours()).find(|ours| ours.answers().is_none());
    let finding = match (pair.ratio().zip(pair.ratio_text()), unsolved) {
        (Some((ratio, text)), _) => {
            let is_met = ratio <= MOST_GROWTH;
            (format!("{text} times"), Verdict::of(is_met, !is_met || unsolved.is_none()))
        }
        (None, Some(ours)) => {
            (ours.outcome.text().to_owned(), Verdict::of(false, !ours.is_too_slow()))
        }
        (None, None) => ("start-up hides the growth".to_owned(), Verdict::Undecided),
    };
    let name = format!("{}, ten times the size", pair.series_and_size().0);
    Target::single(name, "linear: at most 15 times the time", finding)
}

#[cfg(test)]
mod tests {
    use super::System::{Aspmc, Ours, Sdd};
    use super::Verdict::{Met, Missed, NotMeasured, Undecided};
    use super::*;

    const RIGHT: Option<f64> = Some(0.5);

    #[test]
    fn a_limit_proves_only_what_it_bounds() {
        for (ours, theirs, expected) in [
            ((RIGHT, 0.1), (RIGHT, 2.5), [Met, Met]),
            ((RIGHT, 0.2), (RIGHT, 2.5), [Missed, Met]),
            ((RIGHT, 0.6), (RIGHT, 0.5), [NotMeasured, Missed]),
            ((RIGHT, 1.0), (None, 30.0), [Met, Met]),
            ((RIGHT, 2.0), (None, 30.0), [Undecided, Met]),
            ((None, 60.0), (None, 30.0), [Undecided, Undecided]),
            ((None, 5.0), (RIGHT, 10.0), [Missed, Undecided]),
        ] {
            let row =
                Row::example("a", RIGHT, &[(Ours, ours.0, ours.1), (Sdd, theirs.0, theirs.1)]);
            let targets = speed(&[row], "", |row| Fastest::among(row.peers()));
            assert_eq!(targets.map(|target| target.verdict), expected, "{ours:?} {theirs:?}");
        }
    }

    #[test]
    fn an_answer_that_nothing_confirms_is_not_called_exact() {
        let verdicts = |stored, answer, seconds| {
            let mut rows = [Row::example("a", stored, &[(Ours, answer, seconds)])];
            super::super::judge::judge(&mut rows);
            [exactness(&rows).verdict, resources(&rows).verdict]
        };
        assert_eq!(verdicts(RIGHT, RIGHT, 1.0), [Met, Met]);
        assert_eq!(verdicts(None, RIGHT, 61.0), [Undecided, Missed]);
        assert_eq!(verdicts(RIGHT, Some(0.4), 1.0), [Missed, Missed]);
        assert_eq!(verdicts(RIGHT, None, 5.0), [Undecided, Undecided]);
        assert_eq!(verdicts(RIGHT, None, 60.0), [Missed, Missed]);
    }

    #[test]
    fn the_large_network_is_held_against_problog_2_alone() {
        let verdict = |seconds| {
            let peers = [(Ours, RIGHT, 0.01), (Sdd, RIGHT, 1.0), (Aspmc, RIGHT, 0.1)];
            let large = Row::example(LARGE_NETWORK, RIGHT, &[(Ours, RIGHT, seconds)]);
            networks(&[Row::example(SMALL_NETWORK, RIGHT, &peers), large]).unwrap().verdict
        };
        assert_eq!([verdict(0.19), verdict(0.21)], [Met, Missed]);
    }

    #[test]
    fn start_up_does_not_hide_growth() {
        let verdict = |small, answer, large| {
            let small = &Row::example("a_1.pl", RIGHT, &[(Ours, RIGHT, small)]);
            let large = &Row::example("a_10.pl", RIGHT, &[(Ours, answer, large)]);
            linearity(&Pair { small, large, start_up: 1.0 }).verdict
        };
        assert_eq!([verdict(3.0, RIGHT, 21.0), verdict(3.0, RIGHT, 41.0)], [Met, Missed]);
        assert_eq!([verdict(3.0, None, 21.0), verdict(3.0, None, 41.0)], [Undecided, Missed]);
        assert_eq!(verdict(1.1, RIGHT, 2.0), Undecided);
    }
}
