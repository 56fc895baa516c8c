//! Exact inference beside ProbLog 2 and aspmc. See docs/peers.md.
//!
//! `supervisor` runs any command. `marginals`, `growth` and `modes` are the experiments, `judge` and `targets`
//! say what their results mean, and `markdown`, `json` and `plot` report them.

mod answers;
mod attempt;
mod fastest;
mod generate;
mod growth;
mod instance;
mod json;
mod judge;
mod marginals;
mod markdown;
mod modes;
mod plot;
mod settings;
mod supervisor;
mod systems;
mod targets;
mod verdict;

use std::path::Path;

use anyhow::{Result, ensure};

use self::answers::Originals;
use self::fastest::Recorded;
use self::generate::Generator;
use self::growth::Growth;
use self::instance::Instance;
use self::marginals::Row;
pub(crate) use self::settings::Settings;
pub(crate) use self::supervisor::Job;
use self::supervisor::REPEAT_SECONDS;
use self::systems::{Runner, System};
use crate::files::{self, WORKSPACE};
use crate::markdown::notes_that_apply;

const PLOT: &str = "solved.svg";

struct Results {
    /// What a reader must know to read the tables rightly.
    notes: Vec<String>,
    are_generated: bool,
    /// In the order of each row's attempts.
    systems: Vec<System>,
    rows: Vec<Row>,
    recorded: Recorded,
    growth: Growth,
    modes: Vec<modes::Row>,
}

impl Results {
    fn all_rows(&self) -> impl Iterator<Item = &Row> {
        self.rows.iter().chain(&self.growth.rows)
    }

    /// Rising.
    fn solving_times(&self, system: System) -> Vec<f64> {
        let attempts = self.rows.iter().flat_map(|row| &row.attempts);
        let mut times: Vec<_> =
            attempts.filter(|a| a.system == system).filter_map(|a| a.solved_in()).collect();
        times.sort_by(f64::total_cmp);
        times
    }
}

/// A missed target is a result; only a wrong answer of ours is a failure.
pub(crate) fn run(settings: &Settings) -> Result<()> {
    let output = settings.output.clone().unwrap_or(Path::new(WORKSPACE).join("target/peers"));
    files::create_directory(&output)?;
    let results = measure(settings, &output)?;
    let has_run = results.all_rows().next().is_some() || !results.modes.is_empty();
    ensure!(has_run, "there is nothing of that name to run");
    report(&results, settings, &output)?;

    let ours = || results.all_rows().map(Row::ours);
    let wrong = ours().filter(|ours| ours.is_contradicted()).count()
        + results.modes.iter().filter(|row| row.is_contradicted()).count();
    ensure!(wrong == 0, "our answers are wrong or disputed on {wrong} of the programs");
    let unsolved = ours().filter(|ours| ours.answers().is_none()).count()
        + results.modes.iter().filter(|row| !row.is_solved()).count();
    ensure!(!settings.quick || unsolved == 0, "we did not answer {unsolved} of the small programs");
    Ok(())
}

fn measure(settings: &Settings, output: &Path) -> Result<Results> {
    let generator = Generator { settings, directory: output.join("instances") };
    let (instances, recorded) = match &settings.directory {
        Some(directory) => (read(directory, settings)?, fastest::recorded(directory)?),
        None => (generator.families()?, Recorded::new()),
    };
    let runners = Runner::find(settings)?;
    let systems: Vec<_> = runners.iter().map(|runner| runner.system).collect();
    Ok(Results {
        notes: notes(settings, &systems, &recorded),
        are_generated: settings.directory.is_none(),
        systems,
        rows: marginals::measure(instances, &runners)?,
        recorded,
        growth: Growth::measure(&generator, &runners[0])?,
        modes: modes::measure(generator.modes()?, &runners, settings)?,
    })
}

fn read(directory: &Path, settings: &Settings) -> Result<Vec<Instance>> {
    let names = instance::list(directory)?;
    ensure!(!names.is_empty(), "no subdirectory of {} has a .pl file", directory.display());
    let wanted = names.iter().filter(|name| settings.wants(name));
    wanted.map(|name| Instance::read(directory, name, Originals::new())).collect()
}

fn notes(settings: &Settings, systems: &[System], recorded: &Recorded) -> Vec<String> {
    let runs = match settings.most_runs() {
        1 => "one run".to_owned(),
        most => {
            format!("the median of {most} runs, or of as many as start within {REPEAT_SECONDS} s")
        }
    };
    let mut notes = vec![
        format!(
            "Times are ms for the whole process: {runs}. The speed-up is over the fastest peer."
        ),
        format!(
            "We get {:?} for a program, and a peer {:?} ({:?} for `modes/`). After a peer runs out, it is not run on the \
             larger programs of that series, and is taken to need longer than its limit there.",
            settings.limit(System::Ours),
            settings.limit(System::Sdd),
            settings.mode_limit(System::Sdd)
        ),
        format!("Generated programs have the seed {}.", settings.seed),
    ];
    let aspmc = format!(
        "aspmc gets {:?} for each tree decomposition. It takes no evidence, so such programs are \
         unsupported.",
        settings.aspmc_dt
    );
    let cautions = [
        (settings.quick, "This is a quick run, whose times mean little."),
        (
            settings.binary.is_some(),
            "Our binary was named with --binary, and not built for this run.",
        ),
        (
            !recorded.is_empty(),
            "\"Recorded elsewhere\" is the fastest time in peers.tsv, which this run did not measure.",
        ),
        (systems.contains(&System::Aspmc), aspmc.as_str()),
        (
            !systems.contains(&System::Sdd),
            "ProbLog 2 was not run (pip install problog pysdd; --problog2).",
        ),
        (!systems.contains(&System::Aspmc), "aspmc was not run (pip install aspmc; --aspmc)."),
    ];
    notes.extend(notes_that_apply(&cautions));
    notes.extend(
        settings.filter().map(|filter| format!("Only names with one of these were run: {filter}.")),
    );
    notes
}

fn report(results: &Results, settings: &Settings, output: &Path) -> Result<()> {
    let targets = targets::judge(results);
    print!("{}", markdown::document(results, &targets, ""));
    let figure = format!("![Instances solved against time]({PLOT})\n\n");
    for (name, text) in [
        ("results.md", markdown::document(results, &targets, &figure)),
        ("results.json", format!("{:#}\n", json::document(results, &targets))),
        (PLOT, plot::svg(results, |system| settings.limit(system).as_secs_f64())),
    ] {
        files::write(&output.join(name), &text)?;
    }
    println!("\nWritten to {}", output.canonicalize()?.display());
    Ok(())
}
