"""ProbLog 2's idiom. The expected values are its own, but for the differences in the manual."""

import math
import random

import pytest
from pytest import approx

import problog_rs
from problog_rs import Program, errors, get_evaluatable
from problog_rs.cnf_formula import CNF
from problog_rs.core import ProbLog
from problog_rs.ddnnf_formula import DDNNF
from problog_rs.engine import DefaultEngine, UnknownClause
from problog_rs.engine_builtin import CallModeError
from problog_rs.eval_nodes import NegativeCycle
from problog_rs.evaluator import (
    OperationNotSupported,
    Semiring,
    SemiringLogProbability,
    SemiringProbability,
    SemiringSymbolic,
)
from problog_rs.formula import LogicDAG, LogicFormula
from problog_rs.learning import lfi
from problog_rs.logic import And, AnnotatedDisjunction, Constant, Term, Var
from problog_rs.parser import ParseError
from problog_rs.program import PrologFile, PrologString, SimpleProgram
from problog_rs.sdd_formula import SDD
from problog_rs.tasks import sample

EITHER = "0.3::a. 0.4::b. c :- a. c :- b. n(1). n(2). 0.5::f(X) :- n(X). query(c). "
CYCLE = """
0.5::e(1,2). 0.4::e(2,1). 0.3::e(2,3); 0.6::e(2,4). 0.2::e(1,3). 0.7::e(3,1).
p(X,Y) :- e(X,Y). p(X,Y) :- e(X,Z), p(Z,Y). query(p(1,_)).
"""
a, b, c, f, query = map(Term, ["a", "b", "c", "f", "query"])
X = Var("X")


def compiled(source, name=None):
    source = PrologString(source) if isinstance(source, str) else source
    return get_evaluatable(name).create_from(source)


def test_the_usual_idiom_gives_a_dict_of_terms():
    found = compiled(problog_rs.program.PrologString(EITHER + "query(f(_)). query(n(3))."))
    assert type(found.evaluate()) is dict
    assert found.evaluate() == approx({c: 0.58, f(1): 0.5, f(2): 0.5, Term("n", 3): 0})
    found.evaluate().clear()
    assert found.evaluate(found.get_node_by_name(c)) == approx(0.58)


def test_formulas_convert_in_a_chain():
    formula = LogicFormula.create_from(PrologString(EITHER), label_all=True)
    cnf = CNF.create_from(LogicDAG.createFrom(formula))
    assert DDNNF.create_from(cnf).evaluate() == approx({c: 0.58})
    assert ProbLog.convert(PrologString(EITHER), SDD).evaluate() == approx({c: 0.58})
    with pytest.raises(TypeError, match="convergence"):
        SDD.create_from(formula, convergence=0.1)


def test_a_file_consults_beside_itself(tmp_path):
    (tmp_path / "main.pl").write_text(":- consult(more). query(a).")
    (tmp_path / "more.pl").write_text("0.25::a.")
    assert compiled(PrologFile(tmp_path / "main.pl")).evaluate() == {a: 0.25}
    text = PrologString(":- consult(more). query(a).", source_root=tmp_path)
    assert compiled(text).evaluate() == {a: 0.25}
    with pytest.raises(errors.ProbLogError):
        PrologFile(tmp_path / "none.pl")


def test_a_program_runs_no_python_file(tmp_path):
    (tmp_path / "x.py").write_text("raise SystemExit")
    with pytest.raises(errors.ConsultError, match=r"Program\.define"):
        compiled(PrologString(":- use_module('x.py').", source_root=tmp_path))


def test_evidence_replaces_that_of_the_program():
    formula = compiled(EITHER + "evidence(b, false).")
    assert formula.evaluate(evidence={b: True}) == approx({c: 1})
    assert formula.evaluate(evidence={b: None}) == approx({c: 0.58})
    assert formula.evaluate(evidence={}) == approx({c: 0.58})
    assert formula.evaluate(evidence={~a: True}, weights={b: 0.9}) == approx({c: 0.9})
    assert formula.evaluate() == approx({c: 0.3})
    with pytest.raises(errors.InconsistentEvidenceError):
        formula.evaluate(evidence={a: True, c: False})


def test_answers_that_the_evidence_rules_out_are_listed():
    formula = compiled("0.2::f(1); 0.5::f(2). evidence(f(1)). query(f(_)).")
    assert formula.evaluate() == formula.evaluate(weights={f(1): 0.1}) == {f(1): 1, f(2): 0}


def test_weights_last_for_one_call():
    formula = compiled(EITHER)
    assert formula.evaluate(weights={a: 0.9}) == approx({c: 0.94})
    assert formula.evaluate(weights={a: Constant(0.5)}) == approx({c: 0.7})
    assert formula.evaluate(weights={b: 0.5}) == approx({c: 0.65})
    assert formula.evaluate(weights={Term("b"): 0, a: 0.25}) == approx({c: 0.25})
    assert formula.evaluate() == approx({c: 0.58})
    for weights in ({a: 1.5}, {c: 0.5}, {f(1): 0.5}):
        with pytest.raises(errors.InvalidValue):
            formula.evaluate(weights=weights)


def test_programs_are_built_of_terms():
    program = SimpleProgram()
    program += AnnotatedDisjunction([a(X, p=0.4), b(X, p=0.6)], f(X))
    program.add_fact(f(Constant("one")))
    program.add_statement(query(b(None)))
    assert compiled(program).evaluate() == {b("one"): 0.6}


def test_statements_make_the_same_program():
    text = r":- op(700, xfx, likes). 0.5::a; 0.2::b. 0.5::(x likes y) :- a, \+b. query(_ likes _)."
    _, choice, rule, _ = statements = list(PrologString(text))
    assert [head.probability for head in choice.to_list()] == [0.5, 0.2]
    assert (rule.head.probability, rule.body) == (0.5, And.from_list([a, ~b]))
    assert compiled(statements).evaluate() == {Term("likes", "x", "y"): 0.25}


def test_statements_are_written_as_they_read():
    text = r"0.5::a. 0.1234567891234::b. c :- (a ; b), \+ (a, b), X = (1, 2), X \== 'A'. query(c)."
    assert compiled(PrologString(text).to_prolog()).evaluate() == compiled(text).evaluate()
    assert str(c << (a & ~b)) == r"c :- a, \+b"


def test_a_database_is_loaded_once(capsys):
    engine = DefaultEngine()
    db = engine.prepare(PrologString(":- write(loading). " + EITHER))
    assert engine.query(db, f(None)) == [(1,), (2,)]
    assert engine.query(db, Term("evidence", None, None)) == []
    for _ in range(2):
        more = db.extend()
        more += c.with_probability(0.5)
        before = engine.ground_all(more)
        more += c.with_probability(0.5)
        assert compiled(more).evaluate() == approx({c: 0.895})
        assert compiled(before).evaluate() == approx({c: 0.79})
    assert compiled(db).evaluate() == approx({c: 0.58})
    assert capsys.readouterr().out == "loading"


@pytest.mark.parametrize(
    ("queries", "evidence", "expected"),
    [
        ([c], None, {c: 0.3}),
        ([c], [], {c: 0.58}),
        (None, [(a, False)], {c: 0.4}),
        ([~c], [(a, Term("false"))], {~c: 0.6}),
        ([f(None)], [(f(1), True)], {f(1): 1, f(2): 0.5}),
        ([f(X)], [(f(None), True)], {f(1): 1, f(2): 1}),
        ([], None, {}),
    ],
)
def test_ground_all_replaces_queries_and_evidence(queries, evidence, expected):
    program = PrologString(EITHER + "evidence(b, false).")
    formula = DefaultEngine().ground_all(program, queries=queries, evidence=evidence)
    assert compiled(formula).evaluate() == approx(expected)


def test_ground_adds_to_a_formula():
    engine = DefaultEngine()
    db = engine.prepare(PrologString(EITHER))
    formula = engine.ground(db, c, label=LogicFormula.LABEL_QUERY)
    engine.ground(db, a, target=formula, label=LogicFormula.LABEL_EVIDENCE_NEG)
    assert compiled(formula).evaluate() == approx({c: 0.4})
    with pytest.raises(errors.Unsupported):
        engine.ground(PrologString("a."), a, target=formula, label="query")


def test_unknown_predicates_may_fail():
    engine, program = DefaultEngine(), PrologString("a :- b.")
    with pytest.raises(UnknownClause):
        engine.query(program, a)
    engine.unknown = engine.UNKNOWN_FAIL
    assert engine.query(program, a) == []


def test_a_program_brings_its_python_predicates():
    program = Program("0.5::a :- even(4). query(a).")
    program.define(lambda n: n % 2 == 0, name="even")
    assert compiled(program).evaluate() == {a: 0.5}


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("a :- (b.", ParseError),
        ("a :- b.", UnknownClause),
        (r"a :- \+a.", NegativeCycle),
        ("a :- _ is _.", CallModeError),
        ("a :- _ is 1/0.", problog_rs.logic.ArithmeticError),
        ("2::a.", errors.InvalidValue),
        ("0.5::a. evidence(a). evidence(a, false).", errors.InconsistentEvidenceError),
    ],
)
def test_errors_have_their_classes(text, error):
    with pytest.raises(error):
        compiled(text + " query(a).").evaluate()


class Likeliest(SemiringProbability):
    def plus(self, a, b):
        return max(a, b)


class Count(SemiringProbability):
    def value(self, a):
        return 1

    def negate(self, a):
        return 1


class Cheapest(Semiring):
    def zero(self):
        return math.inf

    def one(self):
        return 0

    def plus(self, a, b):
        return min(a, b)

    def times(self, a, b):
        return a + b

    def neg_value(self, a, key=None):
        return 0


@pytest.mark.parametrize("base", [SemiringProbability, SemiringLogProbability])
def test_a_subclass_agrees_with_probabilities(base):
    formula, own = compiled(CYCLE + "evidence(p(2,3))."), type("Own", (base,), {})()
    assert formula.evaluate(semiring=own) == approx(formula.evaluate())
    inputs = {"evidence": {Term("p", 1, 1): False}, "weights": {Term("e", 1, 2): 0.9}}
    assert formula.evaluate(semiring=own, **inputs) == approx(formula.evaluate(**inputs))


def test_labels_need_not_add_up_to_one():
    assert compiled(EITHER, "ddnnf").evaluate(semiring=Likeliest()) == approx({c: 0.28})
    assert compiled(EITHER, "sdd").evaluate(semiring=Likeliest()) == approx({c: 0.28 / 0.42})
    counts = compiled(EITHER + "query(f(1)).", "ddnnf").evaluate(semiring=Count())
    assert counts == {c: 6, f(1): 4}


def test_labels_need_not_be_probabilities():
    costs = "5::a. 7::b. w(3). W::d :- w(W). c :- a, d. c :- b. query(c). "
    assert compiled(costs).evaluate(semiring=Cheapest()) == {c: 7}
    assert compiled(costs).evaluate(semiring=Cheapest(), weights={a: 1}) == {c: 4}
    with pytest.raises(OperationNotSupported, match="normalize"):
        compiled(costs + "evidence(a).").evaluate(semiring=Cheapest())
    assert compiled("p::a. query(a).", "ddnnf").evaluate(semiring=SemiringSymbolic()) == {a: "p"}


def test_terms_compute_and_substitute():
    assert float(Term.from_string("1/4")) == 0.25
    assert str(f(X, Var("Y"), p=X).apply({"X": 1})) == "1::f(1,Y)"
    assert f(X, f(X)).variables() == [X]
    assert {1: "one"}[Constant(1)] == "one"


def test_learning_and_sampling():
    examples = [[(a, True)], [(a, False)], [(a, False)], [(a, False)]]
    _, weights, facts, _, problem = lfi.run_lfi(PrologString("t(_)::a."), examples)
    assert (weights, facts) == (approx([0.25]), [a])
    assert compiled(problem.get_model() + " query(a).").evaluate() == approx({a: 0.25})
    random.seed(0)
    program = PrologString("0.5::a. b. query(a). query(b).")
    assert set(sample.sample(program, n=60)) == {"a.\nb.", "b."}
    assert all(world[b] for world in sample.sample(program, n=3, format="dict"))
