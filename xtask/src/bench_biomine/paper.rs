//! The figures that the paper reports.

use super::job::Job;

const TABLES: &str = include_str!("paper.tsv");

/// One cell as printed. A column that its table lacks is empty.
#[derive(Clone, Copy)]
pub(super) struct Figures {
    pub search_ms: &'static str,
    pub diagram_ms: &'static str,
    pub diagrams: &'static str,
    pub samples: &'static str,
    pub probability: &'static str,
}

pub(super) fn figures(table: u8, job: Job) -> Option<Figures> {
    let key = format!("{table}\t{}\t{}\t", job.row(), job.query + 1);
    let columns: Vec<_> =
        TABLES.lines().find_map(|line| line.strip_prefix(&key))?.split('\t').collect();
    let [search_ms, diagram_ms, diagrams, samples, probability] = columns.try_into().ok()?;
    Some(Figures { search_ms, diagram_ms, diagrams, samples, probability })
}

#[cfg(test)]
mod tests {
    use super::super::tables::TABLES;

    #[test]
    fn every_cell_of_the_paper_has_its_figures() {
        for table in &TABLES[..8] {
            for job in table.jobs(false) {
                assert!(super::figures(table.number, job).is_some(), "{} {job:?}", table.number);
            }
        }
    }
}
