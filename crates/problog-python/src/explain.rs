//! Explanations, as the fields of the classes in `problog_rs._explanations`.

use std::sync::Arc;

use problog::syntax::Operators;
use problog::{
    Basis, Evidence, ExplainOptions, Explanation, Influence, Limits, Proof, Reason, SourceLine,
    Step,
};
use pyo3::prelude::*;
use pyo3::types::{PyString, PyType};

use crate::interrupt::detached;
use crate::program::{Asked, Goals, Program};
use crate::settings::Settings;
use crate::terms::Out;

type Place = Option<(String, usize)>;
type Ranked = (Out, f64, f64, Option<f64>, Place);
type Derived = (usize, Out, &'static str, Place);
type Proved = (f64, Vec<(usize, bool)>, Vec<Derived>);
type Explained = (Out, f64, bool, bool, Vec<Proved>, Vec<Ranked>, Page);

/// An explanation's page, which is laid out only when its text is asked for.
#[pyclass(frozen, module = "problog_rs._native")]
pub(crate) struct Page {
    explanation: Explanation,
    evidence: Arc<[Evidence]>,
    operators: Arc<Operators>,
}

#[pymethods]
impl Page {
    fn __str__(&self, py: Python) -> PyResult<String> {
        let only = std::slice::from_ref(&self.explanation);
        let limits = Limits::default();
        detached(py, || problog::explanation_page(only, &self.evidence, &self.operators, &limits))
    }

    /// A copy is the text.
    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyType>, (String,))> {
        Ok((py.get_type::<PyString>(), (self.__str__(py)?,)))
    }
}

fn place(source: Option<SourceLine>) -> Place {
    source.map(|source| (source.file.to_string(), source.line))
}

fn ranked(Influence { term, probability, derivative, without, source, .. }: Influence) -> Ranked {
    (Out(term), probability, derivative, without, place(source))
}

fn derived(Step { depth, goal, reason, source, .. }: Step) -> Derived {
    let reason = match reason {
        Reason::Fact(_) => "fact",
        Reason::Certain => "certain",
        Reason::Negation => "negation",
        Reason::Repeated(_) => "repeated",
        _ => "rule",
    };
    (depth, Out(goal), reason, place(source))
}

fn proved(Proof { probability, facts, tree, .. }: Proof) -> Proved {
    let facts = facts.iter().map(|assumed| (assumed.fact, assumed.holds)).collect();
    (probability, facts, tree.into_iter().map(derived).collect())
}

#[pyfunction]
pub(crate) fn explain(
    py: Python,
    of: &Program,
    goals: Goals,
    proofs: usize,
    is_exact: bool,
    settings: &Settings,
) -> PyResult<Vec<Explained>> {
    let options = ExplainOptions::default().proofs(proofs);
    let options = if is_exact { options.exact() } else { options };
    of.ask(py, goals, settings, |Asked { program, goals, solver, limits }| {
        let evidence: Arc<[Evidence]> = program.evidence(&limits)?.into();
        let operators = Arc::new(program.operators().clone());
        let explained = |found: Explanation| {
            let (evidence, operators) = (evidence.clone(), operators.clone());
            let page = Page { explanation: found.clone(), evidence, operators };
            let proofs = found.proofs.into_iter().map(proved).collect();
            let facts = found.facts.into_iter().map(ranked).collect();
            let (is_exact, is_ordered) = (found.basis == Basis::Exact, found.is_order_certain);
            (Out(found.query), found.probability, is_exact, is_ordered, proofs, facts, page)
        };
        Ok(solver.explain(program, &goals, &options)?.into_iter().map(explained).collect())
    })
}
