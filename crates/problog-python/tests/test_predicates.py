import sqlite3

import pytest

from problog_rs import Program, Term


def test_a_function_tests_or_generates():
    program = Program("P::likely(W) :- word(W), long(W), score(W, P).")

    @program.define
    def word(_):
        return ["Tree", "a b", "x"]

    @program.define
    def score(text, _):
        yield text, len(text) / 10

    program.define(lambda text: len(text) > 1, name="long")
    assert program.query("likely(W)") == {Term("likely", "Tree"): 0.4, Term("likely", "a b"): 0.3}
    assert program.probability("word(y)") == 0
    assert program.probability('score("text", 0.4)') == 1


def test_it_runs_on_the_callers_thread_and_may_ask_questions(alarm):
    program, database = (
        Program("0.5::coin. a :- coin, chance(P), P > 0.2."),
        sqlite3.connect(":memory:"),
    )

    @program.define
    def chance(_):
        yield alarm.probability(database.execute("select 'alarm'").fetchone()[0])

    assert program.probability("a") == 0.5
    assert program.probability(
        "a", method="montecarlo", strategy="sld", delta=0.1
    ) == pytest.approx(0.5, abs=0.1)


@pytest.mark.parametrize("method", ["exact", "montecarlo"])
def test_its_exception_reaches_the_caller(method):
    program = Program("a :- catch(broken(1), _, true).")
    program.define(lambda value: {}[value], name="broken")
    with pytest.raises(KeyError):
        program.query("a", method=method)


@pytest.mark.parametrize("result", [3, "ab", (1, 2), [(1, 2, 3)]])
def test_an_unclear_result_is_refused(result):
    program = Program()
    program.define(lambda a, b: result, name="f")
    with pytest.raises(TypeError, match="f/2"):
        program.query("f(A,B)")
