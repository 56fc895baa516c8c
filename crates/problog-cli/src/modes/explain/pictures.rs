//! The files that `problog explain` draws.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use problog::{Error, ErrorKind, Explanation, Program, ProofSet, explanation_page};

use crate::destination::{Destination, unwritable};
use crate::modes::Run;

#[derive(Args)]
pub(super) struct Pictures {
    /// Write a web page that draws the proofs as a graph, beside the ranking
    #[arg(long, value_name = "FILE", help_heading = "Pictures")]
    html: Option<PathBuf>,

    /// Write the trie of each answer's proofs, for Graphviz
    #[arg(long, value_name = "FILE", help_heading = "Pictures")]
    trie_dot: Option<PathBuf>,

    /// Write the binary decision diagram of each answer's proofs, for Graphviz
    #[arg(long, value_name = "FILE", help_heading = "Pictures")]
    bdd_dot: Option<PathBuf>,
}

impl Pictures {
    /// Writes those that were asked for. None may replace an input, the results or another picture.
    pub(super) fn write(
        &self,
        run: &Run,
        files: &[PathBuf],
        program: &Program,
        explanations: &[Explanation],
    ) -> Result<(), Error> {
        let (operators, limits) = (program.operators(), &run.limits);
        let sets = || explanations.iter().map(|explanation| ProofSet::new(explanation, operators));
        let page = || explanation_page(explanations, &program.evidence(limits)?, operators, limits);
        let pictures: [(_, &dyn Fn() -> Result<String, Error>); _] = [
            (&self.html, &page),
            (&self.trie_dot, &|| Ok(sets().map(|set| set.trie_dot()).collect())),
            (&self.bdd_dot, &|| sets().map(|set| set.bdd_dot(limits)).collect()),
        ];
        let inputs = run.common.tables.inputs(files);
        let mut outputs: Vec<_> = run.common.output.iter().flat_map(|p| p.canonicalize()).collect();
        for (path, draw) in pictures {
            let Some(path) = path else { continue };
            if path.canonicalize().is_ok_and(|path| path.is_file() && outputs.contains(&path)) {
                let message = format!("cannot write to {}: it is another output", path.display());
                return Err(Error::new(ErrorKind::Output, message));
            }
            let text = run.infer(draw)?;
            if let Destination::File(mut file, _) = Destination::open(Some(path), &inputs)? {
                file.write_all(text.as_bytes()).map_err(|cause| unwritable(path, &cause))?;
            }
            outputs.extend(path.canonicalize());
        }
        Ok(())
    }
}
