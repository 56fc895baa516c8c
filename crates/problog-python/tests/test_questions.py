import doctest
import itertools
import math
import pickle

import pandas as pd
import pytest
from pytest import approx

import problog_rs
from problog_rs import Program, Term, Var, errors


def test_the_example_of_the_package():
    assert doctest.testmod(problog_rs) == (0, 3)


def test_goals_are_text_terms_or_the_programs_own(graph):
    assert graph.query() == {Term("path", "a", "d"): approx(0.83096)}
    assert graph.query(Term("edge", "a", Var("X")))["edge(a, c)"] == 0.8
    assert graph.probability(Term("edge", "c", None)) == approx(0.98)
    assert graph.query([]) == {}
    assert "edge(" not in graph.query()
    with pytest.raises(errors.InvalidValue, match="2 answers"):
        graph.probability("edge(a,X)")


def test_every_method(graph):
    def estimate(**options):
        return graph.query(**options).estimates["path(a,d)"]

    assert estimate(method="kbest", proofs=2).probability == approx(0.7956)
    assert list(map(str, estimate(method="explanation").explanation)) == ["edge(a,c)", "edge(c,d)"]
    lower, upper = graph.query(method="bounds", delta=0.2)["path(a,d)"]
    assert lower <= 0.83096 + 1e-12 and upper + 1e-12 >= 0.83096 and upper - lower <= 0.2
    for method in "montecarlo", "karpluby":
        assert estimate(method=method, seed=3).probability == approx(0.83096, abs=0.02)
        assert estimate(method=method, seed=3) == estimate(method=method, seed=3, threads=1)


@pytest.mark.parametrize(
    "options", [{"method": "guess"}, {"timeout": -1}, {"method": "kbest", "proofs": 0}]
)
def test_bad_options_are_refused(graph, options):
    with pytest.raises(ValueError):
        graph.query(**options)


@pytest.mark.parametrize(
    "evidence",
    [
        "alarm",
        ["alarm"],
        {"alarm": True, "earthquake": None},
        [(Term("alarm"), 1)],
        {~Term("alarm"): False},
    ],
)
def test_evidence_in_any_form(alarm, evidence):
    assert alarm.probability("burglary", evidence=evidence) == approx(0.1 / 0.28)


def test_evidence_adds_to_the_programs_own_and_does_not_stay(alarm):
    alarm.add("evidence(alarm).")
    assert alarm.probability("burglary", evidence={"earthquake": False}) == 1
    assert alarm.probability("burglary") == approx(0.1 / 0.28)
    with pytest.raises(ValueError, match="use True, False or None"):
        alarm.query("burglary", evidence={"earthquake": "false"})


def test_evidence_is_a_row_and_no_frame(alarm):
    frame = pd.DataFrame({"alarm": [False]})
    assert alarm.probability("burglary", evidence=frame.iloc[0]) == 0
    with pytest.raises(TypeError, match="one row"):
        alarm.query("burglary", evidence=frame)


def test_explain(graph):
    why = graph.explain(proofs=2, evidence={"edge(a,b)": False})["path(a,d)"]
    assert (why.probability, why.is_exact) == (approx(0.752), True)
    assert [proof.probability for proof in why.proofs] == approx([0.72, 0.32])
    assert str(why.proofs[0]).splitlines()[:2] == [
        "path(a,d)  % <string>:5",
        "  edge(a,c)  % <string>:2",
    ]
    assert why.facts[0][:4] == (Term("edge", "a", "c"), 0.8, approx(0.94), approx(0))
    again = pickle.loads(pickle.dumps(why))
    assert "<svg" in why.html and "edge(a,b) is false" in why.html
    assert (again, again.html) == (why, why.html)


def test_an_option_that_would_be_ignored_is_refused(graph):
    for ask in graph.mpe, graph.explain, graph.sample, graph.compile:
        with pytest.raises(TypeError, match="'method'"):
            ask(method="montecarlo")


def test_maxima(alarm):
    world = alarm.mpe("burglary", evidence="alarm")
    assert (world, world.probability) == ({Term("burglary"): False}, approx(0.18))
    assert dict(world.facts) == {Term("burglary"): False, Term("earthquake"): True}
    assert alarm.map("earthquake", evidence="alarm").probability == approx(0.2 / 0.28)
    alarm.add("?::insure. loss :- alarm, \\+ insure. utility(loss, -100). utility(insure, -20).")
    assert alarm.decide().decisions["insure"] and alarm.decide().utility == -20
    assert not alarm.decide(evidence={"earthquake": False}, search="local").decisions["insure"]


def test_samples(alarm):
    samples = list(alarm.sample("burglary", n=4000, evidence="alarm", seed=1))
    assert sum(sample["burglary"] for sample in samples) / 4000 == approx(0.1 / 0.28, abs=0.03)
    endless = alarm.sample("burglary", n=None, evidence="alarm", seed=1, with_facts=True)
    for first, second in zip(itertools.islice(endless, 50), samples, strict=False):
        assert first == second
        assert first.log_probability == approx(math.log(first.probability))


def test_learning_from_interpretations(tmp_path):
    program = Program("t(_)::heads(C) :- coin(C).").add_facts("coin", ["c 1"])
    heads = Term("heads", "c 1")
    frame = pd.DataFrame({str(heads): [1, 1, None, 1, 0]})
    path = tmp_path / "tosses.ev"
    path.write_text("\n---\n".join(f"evidence({heads}, {v})." for v in ["true"] * 3 + ["false"]))
    for examples in [{heads: v} for v in (1, 1, 1, 0)], frame, path:
        learned = program.learn(examples)
        assert learned.score == approx(3 * math.log(0.75) + math.log(0.25))
        assert learned.program().probability(heads) == learned.parameters[0].probability == 0.75
    with pytest.raises(errors.InconsistentEvidenceError, match="example 2"):
        program.learn([{heads: True}, {"heads(other)": True}])


def test_least_squares():
    program = Program("t(_)::a. 0.5::b. both :- a, b. example(1, both, 0.1).")
    assert program.fit().parameters[0].probability == approx(0.2, abs=1e-4)
    assert program.fit({"both": 0.3}).program().probability("a") == approx(0.6, abs=1e-4)


def test_results_show_as_tables_whose_names_stay_text():
    program = Program().add_facts("f", ["<b>"], probability=0.5).add("?::d. utility(d, 1).")
    results = program.query("f(X)")
    assert results.to_pandas().to_dict("records") == [{"query": "f('<b>')", "probability": 0.5}]
    [sample] = program.sample("f(X)")
    model = program.compile("f(X)")
    for shown in (
        results,
        program.mpe("f(X)"),
        sample,
        model,
        model.query(),
        program.explain("f(X)"),
    ):
        assert "lt;b&" in shown._repr_html_() and "<b>" not in shown._repr_html_()
    assert "<td>d</td><td>True</td>" in program.decide()._repr_html_()


def test_check_lists_mistakes_with_their_places(graph):
    assert graph.check() == []
    program = Program("0.3::rain(1).\nwet :- rian(1).\ndry(D) :- \\+ rain(D), day(D).\nday(1).")
    (slip,) = program.check()
    assert (slip.kind, slip.line, slip.column, slip.is_note) == ("undefined", 2, 8, False)
    assert str(slip) == "rian/1 is not defined at <string>:2:8 (did you mean rain/1?)"
    assert [found.kind for found in program.check("dry(1)")] == ["undefined"]
    for goal in ("dry(D)", Term("dry", Var("D"))):
        assert [found.kind for found in program.check(goal)] == ["undefined", "unbound"]
