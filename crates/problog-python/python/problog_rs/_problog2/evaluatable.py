"""ProbLog 2's compiled formulas, which are all one here."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from .. import _native
from .._model import Model
from ..errors import InconsistentEvidenceError, InvalidValue, Unsupported
from ..evaluator import OperationNotSupported, Semiring, SemiringLogProbability, SemiringProbability
from ..formula import LogicFormula
from ..logic import Term
from . import semirings
from .arguments import SETTINGS, Observation, observation
from .loaded import Loaded
from .sources import Source
from .statements import written_label

if TYPE_CHECKING:
    from typing_extensions import Self

_ORDINARY = (SemiringProbability, SemiringLogProbability)
#: They stay observable, so that observing a few atoms in turn does not compile each time.
_MOST_EARLIER_ATOMS = 8


class _Compiled:
    """A model, for the formula's own evidence or for any values of the `observable` atoms."""

    def __init__(
        self, formula: Evaluatable, observable: list[Term] | None, for_semiring: bool
    ) -> None:
        evidence = formula._evidence if observable is None else ()
        try:
            program = formula._database.program
            question = formula._question(program, evidence)
            native, answers = question.compile(observable or [], for_semiring, False, SETTINGS)
        except InvalidValue:
            if not for_semiring:
                raise
            program = formula._database.with_any_labels
            question = formula._question(program, evidence)
            native, answers = question.compile(observable or [], True, True, SETTINGS)
        self.has_evidence = for_semiring and bool(question.evidence(SETTINGS))
        self.model, self.answers = Model(native, program._native), tuple(answers)
        self.observable = dict.fromkeys(observable or ())
        self.reweighing = _native.Reweighing(native, self.answers, [])

    def probabilities(self, weights: dict[Term, Any], seen: bytes) -> dict[Term, float]:
        reweighing = self.reweighing
        while (found := reweighing.evaluate(weights, seen)) is None:
            facts = [(fact, self.model.index(fact)) for fact in weights]
            reweighing = _native.Reweighing(self.model._native, self.answers, facts)
        self.reweighing = reweighing
        return found


class Evaluatable(LogicFormula):
    """A formula that has probabilities. It is compiled when it is first given new inputs."""

    _marginals: dict[Term, float] | None = None
    #: That of the last call with nothing but weights.
    _reweighing: _native.Reweighing | None = None
    #: Whether a semiring's results are divided by the weight of all worlds, even without evidence.
    _always_normalizes = True

    def __init__(self, **hints: object) -> None:
        super().__init__(**hints)
        self._models: dict[tuple[bool, bool], _Compiled] = {}

    @classmethod
    def create_from(cls, source: Source | LogicFormula, **options: Any) -> Self:
        """Runs the program. It takes the options of `LogicFormula.create_from`."""
        formula = super().create_from(source, **options)
        # Other evidence, or a semiring, may yet mend these.
        with suppress(InvalidValue, InconsistentEvidenceError):
            formula._marginals = formula._solve(formula._evidence)
        return formula

    createFrom = create_from

    def _add(self, loaded: Loaded, queries: Any, evidence: Any) -> None:
        super()._add(loaded, queries, evidence)
        self._marginals, self._reweighing, self._models = None, None, {}

    def _solve(self, evidence: Iterable[Observation] | None) -> dict[Term, float]:
        return dict(self._question(self._database.program, evidence).marginals(SETTINGS))

    def queries(self) -> list[tuple[Term, Term]]:
        """Each answer with its node, which here is the answer itself."""
        return [(answer, answer) for answer in self._marginals or self._solve(())]

    def get_node_by_name(self, name: Term) -> Term:
        """What stands for the atom as an `index` or in `weights`."""
        return name

    def evaluate(
        self,
        index: Term | None = None,
        semiring: Semiring | None = None,
        evidence: Mapping[Term, bool | None] | None = None,
        weights: Mapping[Term, Any] | None = None,
    ) -> Any:
        """A dict from each answer to its probability, or that of the one answer `index`.

        `evidence` replaces the formula's, and `weights` the labels of some facts.
        """
        is_plain = index is None and semiring is None and evidence is None
        if is_plain and self._reweighing and type(weights) is dict:
            found = self._reweighing.evaluate(weights, b"")
            if found is not None:
                return found
        seen = None if evidence is None else [observation(*pair) for pair in evidence.items()]
        if semiring is not None and type(semiring) not in _ORDINARY:
            found = self._in_semiring(semiring, seen, weights or {})
        elif weights or seen is not None:
            found = self._changed(seen, dict(weights or {}))
        else:
            if self._marginals is None:
                self._marginals = self._solve(self._evidence)
            found = self._marginals.copy()
        return found if index is None else found[index]

    def _compiled(
        self, evidence: list[Observation] | None, for_semiring: bool
    ) -> tuple[_Compiled, bytes]:
        """A model that can observe the evidence, and the observations."""
        key = (evidence is None, for_semiring)
        compiled, known = self._models.get(key), dict[Term, bool]()
        if evidence is not None:
            if not all(atom.is_ground() for atom, _ in evidence):
                raise Unsupported("evidence with variables must be given to ground_all")
            for atom, holds in evidence:
                if holds is not None and known.setdefault(atom, holds) != holds:
                    raise InconsistentEvidenceError(f"{atom} is observed to be true and false")
        if compiled is None or not known.keys() <= compiled.observable.keys():
            atoms = None if evidence is None else [atom for atom, _ in evidence]
            if compiled and atoms and not for_semiring:
                with_earlier = dict.fromkeys([*atoms, *compiled.observable])
                atoms = list(with_earlier)[: len(atoms) + _MOST_EARLIER_ATOMS]
            compiled = self._models[key] = _Compiled(self, atoms, for_semiring)
        return compiled, compiled.model._seen(known)

    def _changed(
        self, evidence: list[Observation] | None, weights: dict[Term, Any]
    ) -> dict[Term, float]:
        try:
            compiled, seen = self._compiled(evidence, False)
        except Unsupported:
            if weights:
                raise
            return self._solve(evidence)
        found = compiled.probabilities(weights, seen)
        if evidence is None:
            self._reweighing = compiled.reweighing
        return found

    def _in_semiring(
        self, semiring: Semiring, evidence: list[Observation] | None, weights: Mapping[Term, Any]
    ) -> dict[Term, Any]:
        # Facts that only earlier observations reach would weigh on the result.
        earlier = self._models.get((False, True))
        if evidence is not None and earlier and earlier.observable.keys() != dict(evidence).keys():
            del self._models[False, True]
        compiled, seen = self._compiled(evidence, True)
        labels = [written_label(fact.label) for fact in compiled.model.facts]
        for fact, label in weights.items():
            labels[compiled.model.index(fact)] = label
        total, values = semirings.weights(semiring, compiled.model, labels, seen)
        if compiled.has_evidence or seen:
            if semirings.holds(semiring.is_zero(total)):
                raise InconsistentEvidenceError("the weight of the evidence is zero")
            values = [semiring.normalize(value, total) for value in values]
        elif self._always_normalizes or semiring.is_nsp():
            with suppress(OperationNotSupported):
                values = [semiring.normalize(value, total) for value in values]
        results = (semiring.result(value, self) for value in values)
        return dict(zip(compiled.answers, results, strict=True))


class SDD(Evaluatable):
    """In ProbLog 2, a sentential decision diagram."""


class BDD(Evaluatable):
    """In ProbLog 2, a binary decision diagram."""


class DDNNF(Evaluatable):
    """In ProbLog 2, a d-DNNF."""

    _always_normalizes = False


_BY_NAME: dict[str | None, type[Evaluatable]] = {
    **dict.fromkeys((None, "sdd", "sddx", "fsdd", "kbest"), SDD),
    **dict.fromkeys(("bdd", "fbdd"), BDD),
    **dict.fromkeys(("nnf", "ddnnf"), DDNNF),
}


def get_evaluatable(name: str | None = None, semiring: Semiring | None = None) -> type[Evaluatable]:
    """The class of compiled formulas that has this name in ProbLog 2. All are exact."""
    if name is None and semiring is not None:
        return DDNNF
    return _BY_NAME[name]
