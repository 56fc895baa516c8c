import pickle

import numpy as np
import pytest

from problog_rs import Constant, Program, Term, Var
from problog_rs.logic import AnnotatedDisjunction, list2term, term2list

AWKWARD = [
    "Ann",
    "a b",
    "x). evil(y",
    "it's",
    "'quoted'",
    '"text"',
    "",
    "_",
    "12",
    "a\nb",
    "\\",
    "é%",
]


@pytest.mark.parametrize("name", AWKWARD)
def test_a_string_is_one_atom(name):
    fact = Term("name", name, p=0.25)
    assert Term.from_string(str(fact.with_probability())) == fact
    for program in Program().add(fact), Program().add_facts("name", [name], probability=0.25):
        [(answer, probability)] = program.query("name(X), atom(X)").items()
        assert (answer.args[0].args[0].value, probability) == (name, 0.25)
        assert program.probability(Term("name", name)) == 0.25
        assert program.probability(Term("name", name + "x")) == 0


def test_values_become_terms_and_back():
    term = Term("f", 1, 2.5, 10**40, True, [1, ["a"]], np.int8(3), np.array([0.5]), Constant('"s"'))
    assert str(term) == f'f(1,2.5,{10**40},true,[1, [a]],3,[0.5],"s")'
    assert [one.value for one in term.args] == [1, 2.5, 10**40, "true", [1, ["a"]], 3, [0.5], "s"]
    assert Term.from_string(str(term)) == term == pickle.loads(pickle.dumps(term))


def test_equality_follows_prolog():
    assert Constant(1) != Constant(1.0)
    assert Constant("a") == Term("a") == Term("'a'") != Var("a")
    assert Constant('"a"') != Term('"a"')
    assert len({Term("f", 1), Term("f", Constant(1), p=0.5)}) == 1


def test_what_is_no_term_is_refused():
    for make in lambda: Term(1), lambda: Term("f", {}), lambda: Constant(1)(2):
        with pytest.raises(TypeError):
            make()
    for make in lambda: Var("X), evil(Y"), lambda: Term("f", float("nan")):
        with pytest.raises(ValueError):
            make()


def test_a_tiny_probability_keeps_its_digits():
    assert Program(f"{Term('a', p=1e-20)}.").probability("a") == 1e-20


def test_clauses_can_be_built():
    x, coin, heads, tails = Var("X"), Term("coin"), Term("heads"), Term("tails")
    toss = AnnotatedDisjunction([heads(x, p=0.25), tails(x, p=0.75)], coin(x))
    win = Term("win") << (heads(1) & ~heads(2) | heads(None) & tails(1))
    assert Program().add([coin(1), coin(2), toss, win]).probability("win") == pytest.approx(0.375)


def test_a_pickle_keeps_the_classes_and_names_the_public_module():
    rule = Term("a", Constant("b"), p=0.5) << (Term("c") & ~Term("d"))
    pickled = pickle.dumps(rule)
    assert b"problog_rs.logic" in pickled and b"problog_rs._" not in pickled
    again = pickle.loads(pickled)
    assert (str(again), again.head.args[0]) == (str(rule), "b")
    assert again.body.op2.child == Term("d")


def test_a_long_list_needs_no_recursion():
    items = list(range(100_000))
    [answer] = Program().query(Term("reverse", items, Var("R")))
    assert term2list(answer.args[1]) == items[::-1]
    assert pickle.loads(pickle.dumps(answer)).args[0] == list2term(items)


def test_the_lists_of_problog_2_hold_strings():
    assert list2term(["a", ["b"], 1]) == Term.from_string('["a", ["b"], 1]')
    assert term2list(Term.from_string('["a", b, [1]]')) == ["a", Term("b"), [1]]
