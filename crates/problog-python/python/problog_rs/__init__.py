"""ProbLog: Prolog in which a fact may carry a probability.

>>> from problog_rs import Program
>>> program = Program("0.5::heads(1). 0.5::heads(2). some :- heads(_).")
>>> program.probability("some")
0.75
"""

from . import engine, evaluator, formula, logic, program
from ._explanations import Explanation, Influence, Proof, Step
from ._learning import Learned, Parameter
from ._model import Fact, Gradient, Model
from ._native import __version__
from ._options import Options, Resources
from ._problog2.evaluatable import get_evaluatable
from ._program import Program
from ._results import Assignment, Estimate, Mistake, Results, Sample, Strategy
from ._terms import Constant, Term, Var
from .errors import ProbLogError, ProbLogWarning

__all__ = [
    "Assignment",
    "Constant",
    "Estimate",
    "Explanation",
    "Fact",
    "Gradient",
    "Influence",
    "Learned",
    "Mistake",
    "Model",
    "Options",
    "Parameter",
    "ProbLogError",
    "ProbLogWarning",
    "Program",
    "Proof",
    "Resources",
    "Results",
    "Sample",
    "Step",
    "Strategy",
    "Term",
    "Var",
    "__version__",
    "engine",
    "evaluator",
    "formula",
    "get_evaluatable",
    "logic",
    "program",
]
