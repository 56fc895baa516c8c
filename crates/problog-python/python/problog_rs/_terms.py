"""Terms, and Python's values as terms. Only lists within lists are followed by recursion."""

from __future__ import annotations

import math
import numbers
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from . import _native
from .errors import ProbLogError

# The native module reads these from `Term._kind`.
_CALLABLE, _VARIABLE, _INTEGER, _FLOAT, _STRING = range(5)


class Term:
    """An atom or a compound term, and with `p` a probabilistic fact. It must not be changed.

    An argument may be a term, a number, a list, `None` for `_`, or a string, which is always one
    atom: `Term("knows", "Ann", "a, b")` is `knows('Ann','a, b')`. As in ProbLog 2, the functor
    alone may come in its quotes.
    """

    __slots__ = ("_hash", "_kind", "args", "functor", "probability")

    functor: Any
    args: tuple[Term, ...]
    #: The label before `::`, if there is one. Equality ignores it.
    probability: Term | None
    _hash: int
    _kind: int

    def __init__(self, functor: str, *args: object, p: object = None) -> None:
        if not isinstance(functor, str):
            raise TypeError(
                f"a functor must be a string, not {functor!r}; use Constant for numbers"
            )
        self._set(_CALLABLE, _unquoted(functor), tuple(map(as_term, args)))
        self.probability = None if p is None else as_term(p)

    def _set(self, kind: int, functor: object, args: tuple[Term, ...] = ()) -> None:
        self._kind, self.functor, self.args, self.probability = kind, functor, args, None
        # A constant equals its value, so it has the same hash.
        self._hash = hash((functor, *[argument._hash for argument in args]) if args else functor)

    @staticmethod
    def from_string(text: str) -> Term:
        """Reads one term, with the standard operators."""
        return _PARSER.parse(text)

    @property
    def arity(self) -> int:
        return len(self.args)

    @property
    def signature(self) -> str:
        """The name and the arity, such as `edge/2`."""
        return f"{make(self._kind, self.functor)}/{len(self.args)}"

    @property
    def value(self) -> Any:
        """A number, the text of an atom or a string, or a list of values; else the term itself."""
        if self._kind == _STRING:
            return self.functor[1:-1]
        items = list_items(self)
        if items is not None:
            return [item.value for item in items]
        return self if self.args or self._kind == _VARIABLE else self.functor

    def is_var(self) -> bool:
        return self._kind == _VARIABLE

    def is_constant(self) -> bool:
        """Whether it is a number or a string."""
        return self._kind > _VARIABLE

    def is_negated(self) -> bool:
        return len(self.args) == 1 and self.functor in ("\\+", "not")

    def is_ground(self) -> bool:
        return not any(part._kind == _VARIABLE for part in self._parts())

    def variables(self) -> list[Term]:
        """Each variable once, from left to right."""
        return list(dict.fromkeys(part for part in self._parts() if part._kind == _VARIABLE))

    def apply(self, substitution: Mapping[str, object]) -> Term:
        """The term with these values for the variables of these names."""
        made: list[Term] = []
        for part in reversed(list(self._parts())):
            term = as_term(substitution.get(part.functor, part)) if part.is_var() else part
            if part.args:
                term = object.__new__(type(part))
                term._set(_CALLABLE, part.functor, tuple(made.pop() for _ in part.args))
            if part.probability is not None:
                term = term.with_probability(part.probability.apply(substitution))
            made.append(term)
        return made[0]

    def compute_value(self) -> Any:
        """The number that an arithmetic expression comes to."""
        if self._kind in (_INTEGER, _FLOAT):
            return self.functor
        goal = _native.Formula(_PARSER, [Term("is", None, self.with_probability())], [])
        return goal.instances(_native.Settings())[0].args[0].functor

    def with_args(self, *args: object, p: object = None) -> Term:
        """The same functor with other arguments. Calling a term does this too."""
        if self._kind != _CALLABLE:
            raise TypeError(f"{self} cannot take arguments")
        term = make(_CALLABLE, self.functor, tuple(map(as_term, args)))
        term.probability = self.probability if p is None else as_term(p)
        return term

    __call__ = with_args

    def with_probability(self, p: object = None) -> Term:
        """The same term with another label, or without one."""
        return make(self._kind, self.functor, self.args, None if p is None else as_term(p))

    def _parts(self) -> Iterator[Term]:
        """The term and all its subterms, each before its arguments."""
        pending = [self]
        while pending:
            part = pending.pop()
            yield part
            pending += reversed(part.args)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Term):
            return NotImplemented
        pending = [(self, other)]
        while pending:
            left, right = pending.pop()
            if left is not right:
                if (left._hash, left._kind, left.functor) != (
                    right._hash,
                    right._kind,
                    right.functor,
                ):
                    return False
                if len(left.args) != len(right.args):
                    return False
                pending += zip(left.args, right.args, strict=True)
        return True

    def __hash__(self) -> int:
        return self._hash

    def __str__(self) -> str:
        return _native.text(self)

    __repr__ = __str__

    def __reduce__(self) -> tuple[Any, ...]:
        parts = [(type(t), t._kind, t.functor, len(t.args), t.probability) for t in self._parts()]
        return _from_parts, (parts,)

    def __float__(self) -> float:
        try:
            return float(self.compute_value())
        except ProbLogError as cause:
            raise TypeError(f"{self} is not a number") from cause

    def __int__(self) -> int:
        return int(self.functor if self._kind == _INTEGER else float(self))

    def __invert__(self) -> Term:
        return self.args[0] if self.is_negated() else _clauses.Not("\\+", self)

    __neg__ = __invert__

    def __and__(self, other: Term) -> Term:
        return _clauses.And(self, other)

    def __or__(self, other: Term) -> Term:
        return _clauses.Or(self, other)

    def __lshift__(self, body: Term) -> Term:
        return _clauses.Clause(self, body)


class Var(Term):
    """A variable. Those of one name are the same, except `_`."""

    __slots__ = ()

    def __init__(self, name: str = "_") -> None:
        if not (isinstance(name, str) and name.isidentifier()):
            raise ValueError(f"{name!r} is not the name of a variable")
        self._set(_VARIABLE, name)

    @property
    def name(self) -> str:
        return str(self.functor)


class Constant(Term):
    """A number or an atom. As in ProbLog 2, text within double quotes is a string."""

    __slots__ = ()

    def __init__(self, value: float | str) -> None:
        if isinstance(value, str):
            is_string = len(value) > 1 and value[0] == value[-1] == '"'
            self._set(_STRING if is_string else _CALLABLE, value if is_string else _unquoted(value))
        else:
            term = as_term(value)
            self._set(term._kind, term.functor, term.args)

    def __eq__(self, other: object) -> bool:
        """As in ProbLog 2, it also equals its number or its text."""
        if isinstance(other, int | float | str):
            return bool(self.functor == other)
        return super().__eq__(other)

    __hash__ = Term.__hash__


def as_list(items: Iterable[object]) -> Term:
    term = make(_CALLABLE, "[]")
    for item in reversed(list(items)):
        term = make(_CALLABLE, ".", (as_term(item), term))
    return term


def list_items(term: Term) -> list[Term] | None:
    """`None` unless the term is a whole list."""
    items = []
    while term.functor == "." and len(term.args) == 2:
        items.append(term.args[0])
        term = term.args[1]
    return items if term.functor == "[]" and not term.args else None


def _unquoted(name: str) -> str:
    is_quoted = len(name) > 1 and name[0] == name[-1] == "'" and "'" not in name[1:-1]
    return name[1:-1] if is_quoted else name


_CLASSES = (Term, Var, Constant, Constant, Constant)


def make(kind: int, functor: object, args: tuple[Term, ...] = (), p: Term | None = None) -> Term:
    """A term of parts that need no checks. The native module calls it too."""
    term = object.__new__(_CLASSES[kind])
    term._set(kind, functor, args)
    term.probability = p
    return term


def _from_parts(parts: list[tuple[type[Term], int, object, int, Term | None]]) -> Term:
    made: list[Term] = []
    for cls, kind, functor, arity, label in reversed(parts):
        term = object.__new__(cls)
        term._set(kind, functor, tuple(made.pop() for _ in range(arity)))
        term.probability = label
        made.append(term)
    return made[0]


def python_values(array: Any) -> Any:
    """NumPy would give a date as its nanoseconds."""
    if getattr(getattr(array, "dtype", None), "kind", None) in ("m", "M"):
        raise TypeError("a date or a duration is no term: convert it to a string or a number")
    return array.tolist()


def as_term(value: object) -> Term:
    if isinstance(value, Term):
        return value
    if isinstance(value, str):
        return make(_CALLABLE, str.__str__(value))
    if isinstance(value, bool):
        return make(_CALLABLE, "true" if value else "false")
    if isinstance(value, int | numbers.Integral):
        return make(_INTEGER, int(value))
    if isinstance(value, float | numbers.Real):
        if math.isnan(value):
            raise ValueError("NaN is no term")
        return make(_FLOAT, float(value))
    if value is None:
        return make(_VARIABLE, "_")
    if isinstance(value, list | tuple):
        return as_list(value)
    if hasattr(value, "tolist"):
        return as_term(python_values(value))
    raise TypeError(f"{value!r} is no term: use a string, a number, a list or a Term")


_PARSER = _native.Program(None)

# The operators of a term make its subclasses.
from . import _clauses  # noqa: E402
