"""A program that is compiled once, and evaluated for many probabilities."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, cached_property
from types import ModuleType
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _native
from ._options import Goal, truth
from ._results import Probabilities
from ._tables import Tabular
from ._terms import Term
from .errors import InvalidValue

if TYPE_CHECKING:
    import numpy
    from numpy.typing import ArrayLike, NDArray

    Array = NDArray[numpy.float64]
    Observed = ArrayLike | Mapping[Any, bool | None] | None

_UNKNOWN = 255


@cache
def _numpy() -> ModuleType:
    try:
        import numpy
    except ImportError as missing:
        raise ImportError("arrays need NumPy; Model.query works without it") from missing
    return numpy


class Fact(NamedTuple):
    """A head of a ground instance of a probabilistic clause: what has a probability to change."""

    term: Term
    #: What stands before its `::`.
    label: Term
    #: Facts of one choice exclude each other, so their probabilities sum to at most 1.
    choice: int
    #: Facts of one clause and head share a label in the program.
    clause: int
    head: int
    file: str | None
    line: int | None


class Gradient(NamedTuple):
    """A number for each row, and its derivative for each fact."""

    values: Array
    gradients: Array


class Model(Tabular):
    """Some goals as a circuit, made by `Program.compile`. It is exact, and threads may share it.

    The last axis of an array runs over `facts`, `queries` or `observables`. Any axes before it are
    a batch, and broadcast. An observation is 1, 0, or NaN or -1 for unknown.
    """

    def __init__(
        self,
        native: _native.Model,
        program: _native.Program,
        compile_again: Callable[[], Model] | None = None,
    ) -> None:
        self._native, self._parse, self._compile_again = native, program.parse, compile_again
        #: The answers of the goals.
        self.queries = tuple(native.queries())
        #: The answers of the observable goals.
        self.observables = tuple(native.observables())
        self._written = native.probabilities()

    @cached_property
    def facts(self) -> tuple[Fact, ...]:
        """The facts that the goals, the observable goals and the evidence reach."""
        return tuple(map(Fact._make, self._native.facts()))

    @property
    def probabilities(self) -> Array:
        """A new array of the probability of each fact as it was written."""
        written: Array = _numpy().array(self._written)
        return written

    @cached_property
    def _facts_by_term(self) -> dict[Goal, list[int]]:
        positions: dict[Goal, list[int]] = {}
        for position, fact in enumerate(self.facts):
            positions.setdefault(fact.term, []).append(position)
        return positions

    def _term(self, goal: Goal) -> Term:
        return self._parse(goal) if isinstance(goal, str) else goal

    def index(self, fact: Goal) -> int:
        """The position in `facts` of the one fact that has this term."""
        positions = self._facts_by_term.get(fact)
        if positions is None:
            positions = self._facts_by_term.get(self._term(fact))
            if positions is None:
                raise InvalidValue(f"{fact} is not a probabilistic fact that the goals reach")
            self._facts_by_term[fact] = positions
        if len(positions) > 1:
            raise InvalidValue(f"{fact} names the facts at {positions}; change them in an array")
        return positions[0]

    def query(
        self,
        probabilities: Mapping[Any, float] | None = None,
        observations: Mapping[Any, bool | None] | None = None,
    ) -> Probabilities:
        """Each query's probability, where some facts have other ones. It needs no NumPy."""
        changes = [(self.index(fact), p) for fact, p in (probabilities or {}).items()]
        found = self._native.evaluate_changed(changes, self._seen(observations or {}))
        return Probabilities(dict(zip(self.queries, found, strict=True)))

    def evaluate(
        self, probabilities: ArrayLike | None = None, observations: Observed = None
    ) -> Array:
        """Each query's probability given the evidence and the observations, for each row."""
        batch, rows, _ = self._rows(probabilities, observations)
        return _array(self._native.evaluate(rows), (*batch, len(self.queries)))

    def gradient(
        self,
        probabilities: ArrayLike | None = None,
        weights: ArrayLike | None = None,
        observations: Observed = None,
    ) -> Gradient:
        """The sum of the queries' probabilities times their weights, and its gradient.

        With a loss's derivatives as the weights, this is the backward pass. A model of one query
        needs none. What a fact gains is taken from its choice having no outcome.
        """
        if weights is None and len(self.queries) != 1:
            raise InvalidValue(f"the model has {len(self.queries)} queries; give a weight for each")
        batch, rows, flat = self._rows(
            probabilities, observations, [1] if weights is None else weights
        )
        return self._gradient(batch, self._native.gradient(rows, flat))

    def log_likelihood(
        self, probabilities: ArrayLike | None = None, observations: Observed = None
    ) -> Gradient:
        """The log-probability of the evidence and the observations, and its gradient."""
        batch, rows, _ = self._rows(probabilities, observations)
        return self._gradient(batch, self._native.log_likelihood(rows))

    def _gradient(self, batch: tuple[int, ...], found: tuple[bytearray, bytearray]) -> Gradient:
        return Gradient(_array(found[0], batch), _array(found[1], (*batch, len(self._written))))

    def _seen(self, observations: Mapping[Any, bool | None]) -> bytes:
        if not observations:
            return b""
        known = {self._term(atom): truth(value, atom) for atom, value in observations.items()}
        for atom in known.keys() - set(self.observables):
            raise InvalidValue(f"{atom} is not observable; name it in compile(observable=...)")
        return bytes(_UNKNOWN if (seen := known.get(a)) is None else seen for a in self.observables)

    def _rows(
        self,
        probabilities: ArrayLike | None,
        observations: Observed,
        weights: ArrayLike | None = None,
    ) -> tuple[tuple[int, ...], tuple[int, bytes, bytes], bytes]:
        """The shape of the batch, the native module's rows, and the weights."""
        chances = self._written if probabilities is None else probabilities
        array = _checked(chances, len(self._written), "facts")
        if observations is None and weights is None:
            batch = array.shape[:-1]
            return batch, (math.prod(batch), array.tobytes(), b""), b""
        inputs = [array, None, None]
        if isinstance(observations, Mapping):
            inputs[1] = _numpy().frombuffer(self._seen(observations), "u1")
        elif observations is not None:
            inputs[1] = _codes(_checked(observations, len(self.observables), "observables"))
        if weights is not None:
            inputs[2] = _checked(weights, len(self.queries), "queries")
        shapes = {one.shape[:-1] for one in inputs if one is not None}
        batch = shapes.pop() if len(shapes) == 1 else _numpy().broadcast_shapes(*shapes)
        facts, seen, flat = [b"" if one is None else _flat(one, batch) for one in inputs]
        return batch, (math.prod(batch), facts, seen), flat

    def _table(self) -> tuple[Sequence[str], Iterable[Sequence[object]]]:
        return Fact._fields, self.facts

    def __reduce__(self) -> tuple[Any, ...]:
        return self._compile_again, ()

    def __deepcopy__(self, _: object) -> Model:
        return self

    def __repr__(self) -> str:
        return f"<Model of {len(self.queries)} queries over {len(self._written)} facts>"


def _checked(values: Any, width: int, what: str) -> Any:
    array = _numpy().asarray(values, "d")
    if array is not values:
        if hasattr(values, "filled"):
            array = values.astype("d").filled(math.nan)
        labels = getattr(values, "axes", [()])[-1]
        if list(labels) != list(range(len(labels))):
            raise TypeError(f"{what} go by position, so labels would be ignored; pass an array")
    if array.shape[-1:] != (width,):
        raise InvalidValue(f"the model has {width} {what}, and the array's shape is {array.shape}")
    return array


def _codes(observed: Any) -> Any:
    is_unknown = (observed != observed) | (observed == -1)
    if not (is_unknown | (observed == 0) | (observed == 1)).all():
        raise InvalidValue("an observation must be 1, 0, or NaN or -1 for unknown")
    return _numpy().where(is_unknown, _UNKNOWN, observed).astype("u1")


def _flat(array: Any, batch: tuple[int, ...]) -> bytes:
    """A single row is shared by all."""
    if array.ndim > 1 and array.shape[:-1] != batch:
        array = _numpy().broadcast_to(array, (*batch, array.shape[-1]))
    flat: bytes = array.tobytes()
    return flat


def _array(numbers: bytearray, shape: tuple[int, ...]) -> Array:
    array: Array = _numpy().ndarray(shape, "d", numbers)
    return array
