//! The experiments of the paper's Section 5, beside two yardsticks. See docs/biomine.md.

mod adjacency;
mod cell;
mod engine;
mod generator;
mod graph;
mod job;
mod json;
mod loading;
mod markdown;
mod measurement;
mod network_file;
mod paper;
mod plain;
mod plot;
mod settings;
mod stand_ins;
mod swi_prolog;
mod systems;
mod tables;
mod targets;

use std::path::Path;

use anyhow::{Result, ensure};
use problog::Solver;

use self::cell::Cell;
use self::engine::Engine;
use self::graph::Graph;
use self::job::Job;
use self::loading::{Loaded, Loading};
use self::plain::Plain;
pub(crate) use self::settings::Settings;
use self::stand_ins::Size;
use self::swi_prolog::SwiProlog;
use self::systems::Systems;
use self::tables::{Filled, Table};
use crate::files::{self, WORKSPACE, create_directory};
use crate::markdown::notes_that_apply;
use crate::peers::{NO_SWI_PROLOG, has_swi_prolog};

struct Results {
    are_stand_ins: bool,
    loaded: Vec<Loaded>,
    tables: Vec<Filled>,
}

struct Bench<'a> {
    settings: &'a Settings,
    solver: Solver,
    has_swi_prolog: bool,
    results: Results,
}

pub(crate) fn run(settings: &Settings) -> Result<()> {
    if let [facts, goal] = &settings.only_load[..] {
        return loading::load_and_print(Path::new(facts), goal);
    }
    if let Some(directory) = &settings.write_networks {
        return write_networks(directory);
    }
    let own = settings.network.as_deref().map(|path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        network_file::read(path, &settings.nodes).map(|graph| (name, graph))
    });
    let own = own.transpose()?;
    let output = settings.output.clone().unwrap_or(Path::new(WORKSPACE).join("target/biomine"));
    create_directory(&output)?;

    let mut bench = Bench::new(settings)?;
    print!("{}", bench.heading());
    if let Some((name, graph)) = own {
        bench.measure(&name, &graph, None, &settings.tables())?;
    } else {
        for size in Size::ALL {
            let mut tables = settings.tables();
            tables.retain(|table| table.size == size);
            if !tables.is_empty() {
                let name = format!("{} (stand-in)", size.name());
                bench.measure(&name, &size.generate(), Some(size), &tables)?;
            }
        }
    }
    bench.finish(&output)
}

fn write_networks(directory: &Path) -> Result<()> {
    create_directory(directory)?;
    let mut nodes = String::new();
    for size in Size::ALL {
        let (graph, name) = (size.generate(), size.name().to_lowercase());
        graph.write_facts(&directory.join(format!("{name}.pl")), graph.links.len())?;
        nodes += &format!("{name} {}\n", graph.genes.map(|gene| graph.name(gene)).join(" "));
    }
    files::write(&directory.join("nodes.txt"), &nodes)?;
    files::write(&directory.join("paths.pl"), engine::PATHS)
}

impl<'a> Bench<'a> {
    fn new(settings: &'a Settings) -> Result<Self> {
        let backend = settings.backend.as_deref().and_then(problog::backend_named);
        let are_stand_ins = settings.network.is_none();
        Ok(Self {
            settings,
            solver: backend.into_iter().fold(Solver::default(), Solver::backend),
            has_swi_prolog: !settings.no_swi_prolog && has_swi_prolog()?,
            results: Results { are_stand_ins, loaded: Vec::new(), tables: Vec::new() },
        })
    }

    /// What a reader must know to read the tables rightly.
    fn notes(&self) -> Vec<String> {
        let (limit, backend) = (self.settings.time_limit(), self.settings.backend.as_deref());
        let mut notes = vec![
            format!(
                "Times are ms: the median of seven runs, or of as many as start within a second. Backend: {}.",
                backend.unwrap_or("the default")
            ),
            "Cells run on one thread unless a column says otherwise; loading may use all cores."
                .to_owned(),
            format!("A cell gets {limit:?}. After one runs out, the harder ones are not run."),
            "The yardsticks only search, so they compare with T_P. The speed-up is over \
             SWI-Prolog, and for Monte Carlo it is per sample."
                .to_owned(),
        ];
        let cautions = [
            (
                self.results.are_stand_ins,
                "The networks are generated stand-ins. The paper's figures (Kimmig et al., TPLP \
                 2011) are for the real ones, and its times are from a 2.4 GHz Core 2 Duo.",
            ),
            (self.settings.quick, "This is a quick run, with few rows."),
            (self.settings.no_swi_prolog, "SWI-Prolog skipped, as asked."),
            (!self.has_swi_prolog && !self.settings.no_swi_prolog, &format!("{NO_SWI_PROLOG}.")),
        ];
        notes.extend(notes_that_apply(&cautions));
        notes
    }

    fn heading(&self) -> String {
        format!("# The Biomine experiments\n\n- {}\n\n", self.notes().join("\n- "))
    }

    /// Loads a network into every system, and fills and prints its tables.
    fn measure(
        &mut self,
        name: &str,
        graph: &Graph,
        size: Option<Size>,
        tables: &[Table],
    ) -> Result<()> {
        let directory = tempfile::tempdir()?;
        let (facts, warm_up) = (directory.path().join("links.pl"), Job::WARM_UP.goal(graph));
        let load = |network: String, links| -> Result<Loaded> {
            graph.write_facts(&facts, links)?;
            let ours = Loading::measure(&facts, &warm_up)?;
            Ok(Loaded { network, links, ours, swi_prolog: None, paper: None })
        };
        if size == Some(Size::Large) {
            self.results.loaded.push(load(format!("a tenth of {name}"), graph.links.len() / 10)?);
        }
        let loaded = load(name.to_owned(), graph.links.len())?;
        let (swi_prolog, theirs) =
            self.has_swi_prolog.then(|| SwiProlog::start(graph)).transpose()?.unzip();
        let paper = size.map(Size::paper_loading);
        self.results.loaded.push(Loaded { swi_prolog: theirs, paper, ..loaded });

        let engine = Engine::load(&facts, &self.solver)?;
        engine.warm_up(&warm_up)?;
        let limit = self.settings.time_limit();
        let mut systems = Systems { graph, engine, swi_prolog, plain: Plain::new(graph), limit };
        let queries = [0, 1, 2].map(|query| graph.pair(query).map(|n| graph.name(n)).join("–"));
        for &table in tables {
            let mut cells = Vec::new();
            let mut jobs = table.jobs(self.settings.quick);
            jobs.retain(|job| !(self.settings.no_sampling && job.is_sampled()));
            for job in jobs {
                let paper = size.and_then(|_| paper::figures(table.number, job));
                cells.push(Cell { paper, ..systems.cell(job, &cells)? });
            }
            let (network, queries) = (name.to_owned(), queries.clone());
            let filled = Filled { table, network, queries, cells };
            print!("{}", markdown::table(&filled));
            self.results.tables.push(filled);
        }
        Ok(())
    }

    /// Writes the files. A missed target is a result; only a wrong answer is a failure.
    fn finish(mut self, output: &Path) -> Result<()> {
        self.results.tables.sort_by_key(|filled| filled.table.number);
        let (results, targets) = (&self.results, targets::judge(&self.results));
        let ending = markdown::loading(&results.loaded) + &markdown::targets(&targets);
        print!("{ending}");

        let mut text = self.heading();
        for filled in &results.tables {
            let plot = format!("table-{}.svg", filled.table.number);
            files::write(&output.join(&plot), &plot::svg(filled))?;
            text += &format!("{}![{}]({plot})\n\n", markdown::table(filled), filled.title());
        }
        files::write(&output.join("results.md"), &(text + ending.trim_end() + "\n"))?;
        let document = json::document(&self.notes(), results, &targets);
        files::write(&output.join("results.json"), &format!("{document:#}\n"))?;
        println!("Written to {}", output.canonicalize()?.display());

        let cells = results.tables.iter().flat_map(|filled| &filled.cells);
        let wrong = cells.filter(|cell| !cell.agrees()).count();
        ensure!(wrong == 0, "the systems disagree on {wrong} cells, which the tables mark");
        Ok(())
    }
}
