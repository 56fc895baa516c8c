//! The files that `problog explain` draws.

use std::path::PathBuf;

use clap::Args;
use problog::{Error, ErrorKind, Explanation, Program, ProofSet, explanation_page};

use crate::modes::Run;
use crate::replacement::Replacement;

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

/// The files of the page, the tries and the diagrams, if they were asked for.
pub(super) struct Frames([Option<Replacement>; 3]);

impl Pictures {
    /// Tries the paths out. None may be an input, the results or another picture.
    pub(super) fn prepare(&self, run: &Run, files: &[PathBuf]) -> Result<Frames, Error> {
        let inputs = run.common.setting.tables.inputs(files);
        let mut outputs: Vec<PathBuf> = run.common.output.iter().cloned().collect();
        let [html, trie, bdd] = [&self.html, &self.trie_dot, &self.bdd_dot].map(|path| {
            let frame = path.as_ref().map(|path| Replacement::new(path, &inputs, &outputs));
            outputs.extend(path.clone());
            frame.transpose()
        });
        Ok(Frames([html?, trie?, bdd?]))
    }
}

impl Frames {
    /// Draws all the pictures before it writes any.
    pub(super) fn fill(
        &self,
        run: &Run,
        program: &Program,
        explanations: &[Explanation],
    ) -> Result<(), Error> {
        let (operators, limits) = (program.operators(), &run.limits);
        let sets = || explanations.iter().map(|explanation| ProofSet::new(explanation, operators));
        let pictures: [&dyn Fn() -> Result<String, Error>; _] = [
            &|| explanation_page(explanations, &program.evidence(limits)?, operators, limits),
            &|| Ok(sets().map(|set| set.trie_dot()).collect()),
            &|| {
                let backend = problog::backends().into_iter().next().ok_or_else(|| {
                    Error::new(ErrorKind::Backend, "no BDD backend is compiled in")
                })?;
                sets().map(|set| set.bdd_dot(&*backend, limits)).collect()
            },
        ];
        let wanted =
            self.0.iter().zip(pictures).filter_map(|(file, draw)| Some((file.as_ref()?, draw)));
        let drawn = wanted.map(|(file, draw)| Ok((file, run.infer(draw)?)));
        let drawn = drawn.collect::<Result<Vec<_>, Error>>()?;
        run.interrupt.spare(|| drawn.iter().try_for_each(|(file, text)| file.write(text)))
    }
}
