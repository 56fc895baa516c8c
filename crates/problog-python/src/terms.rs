//! Terms to and from the classes of `problog_rs._terms`, without recursion.

use std::collections::HashMap;
use std::sync::LazyLock;

use num_bigint::BigInt;
use problog::syntax::{Kind, Operators, TermBuilder, TermRef};
use problog::{Term, answer_text};
use pyo3::exceptions::PyValueError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyTuple;

/// The values of a Python term's `_kind`.
const CALLABLE: u8 = 0;
const VARIABLE: u8 = 1;
const INTEGER: u8 = 2;
const FLOAT: u8 = 3;
const STRING: u8 = 4;

pub(crate) fn to_python<'py>(py: Python<'py>, term: TermRef) -> PyResult<Bound<'py, PyAny>> {
    static MAKE: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let make = MAKE.import(py, "problog_rs._terms", "make")?;
    let mut made = Vec::new();
    for node in term.post_order() {
        let made_now = match node.kind() {
            Kind::Variable(number) => match node.variable_name() {
                Some(name) => make.call1((VARIABLE, name)),
                None => make.call1((VARIABLE, format!("_G{number}"))),
            },
            Kind::Atom(name) => make.call1((CALLABLE, name)),
            Kind::Integer(value) => make.call1((INTEGER, value)),
            Kind::BigInteger(value) => make.call1((INTEGER, value)),
            Kind::Float(value) => make.call1((FLOAT, value)),
            Kind::String(text) => make.call1((STRING, format!("\"{text}\""))),
            Kind::Compound(name, arity) => {
                let arguments = PyTuple::new(py, made.drain(made.len() - arity..))?;
                make.call1((CALLABLE, name, arguments))
            }
        };
        made.push(made_now?);
    }
    Ok(made.pop().unwrap_or_else(|| py.None().into_bound(py)))
}

/// A term on its way to Python.
pub(crate) struct Out(pub Term);

impl<'py> IntoPyObject<'py> for Out {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        to_python(py, self.0.root())
    }
}

enum Pending<'py> {
    /// With its probability, if it has one.
    Labelled(Bound<'py, PyAny>),
    Bare(Bound<'py, PyAny>),
    Compound(PyBackedStr, usize),
    Annotation,
}

/// The term, without a probability of its own. Those of its parts become `::`.
pub(crate) fn from_python(term: &Bound<PyAny>) -> PyResult<Term> {
    build(Pending::Bare(term.clone()))
}

fn build(root: Pending) -> PyResult<Term> {
    let (mut builder, mut pending) = (TermBuilder::default(), vec![root]);
    let (mut numbers, mut variables) = (HashMap::new(), 0);
    while let Some(next) = pending.pop() {
        let term = match next {
            Pending::Bare(term) => term,
            Pending::Labelled(term) => {
                let label = term.getattr(intern!(term.py(), "probability"))?;
                if !label.is_none() {
                    pending.extend([
                        Pending::Annotation,
                        Pending::Bare(term),
                        Pending::Bare(label),
                    ]);
                    continue;
                }
                term
            }
            Pending::Compound(name, arity) => {
                builder.compound(&name, arity);
                continue;
            }
            Pending::Annotation => {
                builder.compound("::", 2);
                continue;
            }
        };
        let py = term.py();
        let functor = term.getattr(intern!(py, "functor"))?;
        match term.getattr(intern!(py, "_kind"))?.extract()? {
            VARIABLE => {
                let name: String = functor.extract()?;
                let is_anonymous = name == "_";
                let known = numbers.get(&name).copied().filter(|_| !is_anonymous);
                builder.variable(known.unwrap_or(variables), Some(&name));
                if known.is_none() {
                    numbers.insert(name, variables);
                    variables += 1;
                }
            }
            INTEGER => builder.big_integer(functor.extract::<BigInt>()?),
            FLOAT => builder.float(functor.extract()?),
            STRING => {
                let quoted: PyBackedStr = functor.extract()?;
                let text = quoted.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
                builder.string(text.ok_or_else(|| PyValueError::new_err("a malformed string"))?);
            }
            _ => {
                let arguments = term.getattr(intern!(py, "args"))?.cast_into::<PyTuple>()?;
                pending.push(Pending::Compound(functor.extract()?, arguments.len()));
                pending.extend(arguments.iter().rev().map(Pending::Labelled));
            }
        }
    }
    Ok(builder.finish())
}

/// As ProbLog 2 writes it, unless that would round a float.
#[pyfunction]
pub(crate) fn text(term: Bound<PyAny>) -> PyResult<String> {
    static OPERATORS: LazyLock<Operators> = LazyLock::new(Operators::default);
    let term = build(Pending::Labelled(term))?;
    let write = |term: &Term| answer_text(term, &OPERATORS);
    let is_rounded = |node: TermRef| match node.kind() {
        Kind::Float(value) => write(&Term::float(value)).parse() != Ok(value),
        _ => false,
    };
    Ok(if term.post_order().any(is_rounded) { term.to_string() } else { write(&term) })
}

/// Text that reads back as the term, whatever the operators.
#[pyfunction]
pub(crate) fn canonical(term: Bound<PyAny>) -> PyResult<String> {
    Ok(format!("{:?}", build(Pending::Labelled(term))?))
}
