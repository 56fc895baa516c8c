//! The flags that load tables as facts.

use std::path::PathBuf;

use clap::builder::BoolishValueParser;
use clap::{Args, ValueEnum};
use problog::{Column, Separator, Table};

const HEADING: &str = "Tables";

#[derive(Args)]
pub(crate) struct Tables {
    /// Load each row of a table as a probabilistic fact; may be repeated
    #[arg(long, value_name = "PREDICATE=FILE", value_parser = assignment, help_heading = HEADING)]
    facts: Vec<(String, PathBuf)>,

    /// The arguments, by name or by number from 1 [default: all but the probability]
    #[arg(long, value_name = "A,B", value_delimiter = ',', action = clap::ArgAction::Set)]
    #[arg(requires = "facts", help_heading = HEADING)]
    facts_columns: Vec<Column>,

    /// The column of the probability [default: found by its name, or else the last]
    #[arg(long, value_name = "COLUMN", requires = "facts", help_heading = HEADING)]
    facts_probability: Option<Column>,

    /// The score that stands for probability 1, such as 1000 for STRING
    #[arg(long, value_name = "N", value_parser = scale, requires = "facts", help_heading = HEADING)]
    facts_scale: Option<f64>,

    /// What stands between the cells [default: found from the first rows]
    #[arg(long, value_name = "NAME", value_enum, requires = "facts", help_heading = HEADING)]
    facts_separator: Option<SeparatorName>,

    /// Whether there is a header [default: found from the first rows]
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new())]
    #[arg(hide_possible_values = true, requires = "facts", help_heading = HEADING)]
    facts_header: Option<bool>,
}

#[derive(Clone, Copy, ValueEnum)]
enum SeparatorName {
    Tab,
    Semicolon,
    Comma,
    Spaces,
}

impl Tables {
    /// Each file, with how to read it.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (Table, &PathBuf)> {
        self.facts.iter().map(|(predicate, file)| (self.table(predicate), file))
    }

    /// The files of the tables and of the program.
    pub(crate) fn inputs(&self, programs: &[PathBuf]) -> Vec<PathBuf> {
        self.facts.iter().map(|(_, file)| file).chain(programs).cloned().collect()
    }

    fn table(&self, predicate: &str) -> Table {
        let mut table = Table::new(predicate).columns(self.facts_columns.iter().cloned());
        if let Some(column) = &self.facts_probability {
            table = table.probability(column.clone());
        }
        if let Some(scale) = self.facts_scale {
            table = table.scale(scale);
        }
        if let Some(has_header) = self.facts_header {
            table = table.header(has_header);
        }
        match self.facts_separator {
            Some(SeparatorName::Tab) => table.separator(Separator::Tab),
            Some(SeparatorName::Semicolon) => table.separator(Separator::Semicolon),
            Some(SeparatorName::Comma) => table.separator(Separator::Comma),
            Some(SeparatorName::Spaces) => table.separator(Separator::Spaces),
            None => table,
        }
    }
}

fn assignment(text: &str) -> Result<(String, PathBuf), &'static str> {
    match text.split_once('=') {
        Some((name, _)) if name.contains(['/', '(']) => {
            Err("give the predicate's name alone; its arguments are the table's columns")
        }
        Some((name, file)) if !name.is_empty() && !file.is_empty() => {
            Ok((name.into(), file.into()))
        }
        _ => Err("expected a predicate's name and a file, such as link=network.tsv"),
    }
}

fn scale(text: &str) -> Result<f64, &'static str> {
    let value = text.parse().ok().filter(|&value: &f64| value > 0.0 && value.is_finite());
    value.ok_or("expected a number above 0")
}
