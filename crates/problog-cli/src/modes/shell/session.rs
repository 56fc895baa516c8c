//! The program of a shell, and what each command does to it.

use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;

use problog::internal::name_variables;
use problog::syntax::{Operators, WriteOptions, write_term};
use problog::{Error, ErrorKind, Estimate, Goal, Limits, Program, Solver, Source, Term};

use super::Arguments;
use super::command::Command;
use super::host::ShellHost;
use super::solutions;
use crate::arguments::Tables;
use crate::console::Console;
use crate::warnings::{self, Worlds};
use crate::{answers, model};

const SOURCE_NAME: &str = "<shell>";

pub(super) struct Session {
    program: Program,
    solver: Solver,
    limits: Limits,
    console: Arc<Console>,
    host: Arc<ShellHost>,
    shows_zero: bool,
    worlds: Worlds,
    /// The warnings that have been shown.
    warned: HashSet<String>,
}

impl Session {
    pub(super) fn new(arguments: &Arguments, console: &Arc<Console>, limits: Limits) -> Self {
        let solver = console.follow(arguments.inference.solver(limits.clone()), false);
        let host = Arc::new(ShellHost::new(Arc::clone(console)));
        let mut program = model::empty(&arguments.setting, &solver, host.clone());
        program.set_loading_threads(arguments.inference.threads());
        let (console, worlds) = (Arc::clone(console), Worlds::of(arguments.inference.method()));
        let warned = HashSet::new();
        Self { program, solver, limits, console, host, shows_zero: false, worlds, warned }
    }

    pub(super) fn operators(&self) -> &Operators {
        self.program.operators()
    }

    pub(super) fn load_tables(&mut self, tables: &Tables) -> Result<(), Error> {
        let loaded = model::load_tables(&mut self.program, tables, &self.console);
        self.console.status.end();
        loaded
    }

    pub(super) fn consult(&mut self, file: &Path) -> Result<(), Error> {
        self.console.begin(|| format!("loading {}", file.display()));
        let mut program = self.program.clone();
        let loaded = self.console.files.load(&mut program, file);
        self.reply(loaded.map(|()| String::new()))?;
        self.program = program;
        Ok(())
    }

    /// Warns of new mistakes in files. What is typed is left alone, since more of it may follow.
    pub(super) fn warn(&mut self) {
        warnings::show_those(&self.program, &[], self.worlds, &self.console, |warning| {
            warning.location().file() != SOURCE_NAME && self.warned.insert(warning.to_string())
        });
        self.console.catch_up();
    }

    /// A command that ends in an error changes nothing, so a file can be mended and loaded again.
    pub(super) fn obey(&mut self, text: &str) -> Result<(), Error> {
        let command = Command::read(text, &self.program)?;
        self.console.begin(|| "running".to_owned());
        let reply = self.run(command);
        self.reply(reply)
    }

    fn reply(&self, reply: Result<String, Error>) -> Result<(), Error> {
        self.console.status.end();
        self.console.print(self.host.end_goal())?;
        self.console.print(&reply?)
    }

    fn run(&mut self, command: Command) -> Result<String, Error> {
        match command {
            Command::Help => return Ok(include_str!("help.txt").to_owned()),
            Command::Listing => return Ok(self.text(&self.program.clauses(&self.limits)?)),
            Command::ShowZero(Some(value)) => self.shows_zero = value,
            Command::ShowZero(None) => {
                return Ok(if self.shows_zero { "yes\n" } else { "no\n" }.to_owned());
            }
            Command::Load(text) => {
                let may_consult = text.trim_start().starts_with(":-");
                self.program = self.extended(text)?;
                if may_consult {
                    self.warn();
                }
            }
            Command::Queries { goals, evidence } if goals.is_empty() => {
                let program = self.given(&evidence)?;
                // Evidence that is faulty or impossible would spoil every later goal.
                self.solver.solve(&program, &[program.goal("true")?])?;
                self.program = program;
            }
            Command::Queries { goals, evidence } => {
                let mut answers =
                    answers::collect(&self.solve(&goals, &evidence)?, &self.program, None);
                answers::sort(&mut answers);
                return Ok(answers::text(&answers));
            }
            Command::Ask { goal, evidence } => {
                let reply = self.ask(goal, &evidence)?;
                return Ok(if reply.is_empty() { "false.\n".to_owned() } else { reply });
            }
        }
        Ok(String::new())
    }

    fn extended(&self, text: String) -> Result<Program, Error> {
        let mut program = self.program.clone();
        program.load_source(Source::new(SOURCE_NAME, text), &self.limits)?;
        Ok(program)
    }

    fn given(&self, statements: &[Term]) -> Result<Program, Error> {
        self.extended(self.text(statements))
    }

    fn text(&self, clauses: &[Term]) -> String {
        let options = WriteOptions::writeq().number_variables(false);
        let line = |clause: &Term| {
            let mut text = String::new();
            let named = name_variables(clause.root(), |number| format!("X{}", number + 1));
            write_term(&mut text, named.root(), self.operators(), options);
            // After a symbol, a full stop would be part of it.
            let is_closed =
                text.ends_with(|last: char| last.is_alphanumeric() || ")]}'\"!_".contains(last));
            text + if is_closed { ".\n" } else { " .\n" }
        };
        clauses.iter().map(line).collect()
    }

    fn solve(&self, goals: &[Goal], evidence: &[Term]) -> Result<Vec<Estimate>, Error> {
        match evidence {
            [] => self.solver.solve(&self.program, goals),
            _ => self.solver.solve(&self.given(evidence)?, goals),
        }
    }

    /// Only running a goal tells whether it is plain Prolog, whose effects can be kept.
    fn ask(&mut self, goal: Goal, evidence: &[Term]) -> Result<String, Error> {
        if evidence.is_empty() {
            match self.program.execute(&goal, &self.limits) {
                Err(error) if error.kind() == ErrorKind::Unsupported => self.host.retry(),
                instances => {
                    let (instances, mut seen) = (instances?, HashSet::new());
                    let distinct = instances.iter().filter(|&instance| seen.insert(instance));
                    let show =
                        |instance| solutions::certain(goal.term(), instance, self.operators());
                    return Ok(distinct.map(show).collect());
                }
            }
        }
        let estimates = self.solve(std::slice::from_ref(&goal), evidence)?;
        let is_shown = |estimate: &&Estimate| {
            self.shows_zero || estimate.probability.or(estimate.upper) != Some(0.0)
        };
        let show = |estimate| solutions::uncertain(goal.term(), estimate, self.operators());
        Ok(estimates.iter().filter(is_shown).map(show).collect())
    }
}
