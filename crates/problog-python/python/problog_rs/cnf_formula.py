"""ProbLog 2's module of `CNF`."""

from .formula import LogicFormula

__all__ = ["CNF"]


class CNF(LogicFormula):
    """In ProbLog 2, a formula in conjunctive normal form."""
