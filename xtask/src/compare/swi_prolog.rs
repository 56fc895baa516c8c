//! Comparing the solutions of deterministic programs with SWI-Prolog's.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use problog::{Error, Method, Solver, Strategy};

use super::Verdict;
use crate::exact;
use crate::peers::SWI_PROLOG;

/// Loads each program into a module of its own, and prints a line for it.
const DRIVER: &str = "
    main(Count) :- forall(between(1, Count, Number), (catch(run(Number), _, write(failed)), nl)).
    run(Number) :-
        atom_concat(program, Number, Name),
        load_files(Name:Name, []),
        call_with_time_limit(5, Name:answer(List)),
        writeq(answer(List)).
";

pub(super) fn judge(programs: &[String]) -> Result<Vec<Verdict>> {
    let directory = tempfile::tempdir()?;
    let path = |position: usize| directory.path().join(format!("program{}.pl", position + 1));
    for (position, program) in programs.iter().enumerate() {
        fs::write(path(position), program)?;
    }
    fs::write(directory.path().join("driver.pl"), DRIVER)?;
    let mut command = Command::new(SWI_PROLOG);
    command.args(["-g", &format!("main({})", programs.len()), "-t", "halt", "driver.pl"]);
    let output = command.current_dir(&directory).output().context("cannot run SWI-Prolog")?;
    let text = String::from_utf8(output.stdout)?;
    ensure!(
        text.lines().count() == programs.len(),
        "SWI-Prolog ended early: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(text
        .lines()
        .enumerate()
        .map(|(position, theirs)| verdict(&path(position), theirs))
        .collect())
}

fn verdict(path: &Path, theirs: &str) -> Verdict {
    if !theirs.starts_with("answer(") {
        return Verdict::PeerFailed("an error or its time limit".to_owned());
    }
    for strategy in [Strategy::Sld, Strategy::Tabled] {
        let ours = answer(path, strategy).unwrap_or_else(|error| error.to_string());
        if ours != theirs {
            return Verdict::Disagreed(format!(
                "\n% here ({strategy:?}): {ours}\n% there: {theirs}"
            ));
        }
    }
    Verdict::Agreed
}

fn answer(path: &Path, strategy: Strategy) -> Result<String, Error> {
    let limits = exact::limits();
    let program = exact::load(path, &limits)?;
    let solver = Solver::new(Method::Exact).strategy(strategy).limits(limits);
    let estimates = solver.solve(&program, &[program.goal("answer(L)")?])?;
    Ok(estimates.iter().map(|estimate| estimate.query.to_string()).collect())
}
