import copy
import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from problog_rs import Program, Term, errors

RANDOM = np.random.default_rng(0)


def test_batches_of_any_shape(alarm):
    model = alarm.compile("alarm", "burglary")
    batch = RANDOM.random((3, 50, 2)).astype("f4")
    b, e = (batch[..., model.index(name)].astype("d") for name in ("burglary", "earthquake"))
    assert model.evaluate(batch) == approx(np.stack([1 - (1 - b) * (1 - e), b], -1))
    assert model.evaluate(batch[:, ::2]) == approx(model.evaluate(batch)[:, ::2])
    assert model.evaluate() == approx([0.28, 0.1])
    assert model.evaluate(np.empty((0, 2))).shape == (0, 2)
    assert model.query({"burglary": 0.5})["alarm"] == approx(0.6)


def test_gradients_agree_with_finite_differences(graph):
    model = graph.compile("path(a,X)", observable=["path(b,d)", "edge(c,e)"])
    batch, weights = RANDOM.uniform(0.1, 0.9, (4, 6)), RANDOM.normal(size=(4, 4))
    seen = [[1, 0], [0, np.nan], [-1, 1], [-1, -1]]
    values, gradients = model.gradient(batch, weights, seen)
    assert values == approx((model.evaluate(batch, seen) * weights).sum(-1))
    logs, slopes = model.log_likelihood(batch, seen)
    for fact, step in enumerate(1e-7 * np.eye(6)):
        moved = model.gradient(batch + step, weights, seen).values
        assert (moved - values) / 1e-7 == approx(gradients[:, fact], abs=1e-4)
        moved = model.log_likelihood(batch + step, seen).values
        assert (moved - logs) / 1e-7 == approx(slopes[:, fact], abs=1e-4)


def test_observations_by_name_and_one_row_for_many(alarm):
    model = alarm.compile("burglary", observable="alarm")
    assert model.query(observations={"alarm": True})["burglary"] == approx(0.1 / 0.28)
    assert model.evaluate(observations={"alarm": False}) == [0]
    assert model.evaluate(observations=[[1], [-1]]) == approx(np.array([[0.1 / 0.28], [0.1]]))


def test_labels_and_masks_are_not_ignored(alarm):
    model = alarm.compile("burglary", observable="alarm")
    assert model.evaluate(observations=np.ma.array([1], mask=[True])) == approx([0.1])
    with pytest.raises(TypeError, match="labels"):
        model.evaluate(pd.Series({"earthquake": 0.5, "burglary": 0.1}))


def test_a_model_can_be_pickled_and_copied(alarm):
    model = alarm.compile(iter(["burglary"]), evidence=iter(["alarm"]))
    alarm.add("alarm.")
    for other in pickle.loads(pickle.dumps(model)), copy.deepcopy(model):
        assert other.query() == {Term("burglary"): approx(0.1 / 0.28)}


def test_digits_are_learned_from_their_sums():
    digit = "; ".join(f"0.25::digit(I,{value})" for value in range(4))
    model = Program(f"{digit}. sum(S) :- digit(0,A), digit(1,B), S is A + B.").compile("sum(S)")
    slots, values = np.array([[a.value for a in fact.term.args] for fact in model.facts]).T
    sums = np.array([query.args[0].value for query in model.queries])
    pairs = np.array([(a, b) for a in range(4) for b in range(4)])
    wanted, logits = sums == pairs.sum(1)[:, None], np.zeros((4, 4))
    for _ in range(200):
        softmax = np.exp(logits) / np.exp(logits).sum(1, keepdims=True)
        chances, slopes = model.gradient(softmax[pairs[:, slots], values], wanted)
        rising = np.zeros((4, 4))
        np.add.at(rising, (pairs[:, slots], values), slopes / chances[:, None])
        logits += 0.2 * softmax * (rising - (softmax * rising).sum(1, keepdims=True))
    assert list(logits.argmax(1)) == [0, 1, 2, 3]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda model: model.evaluate([0.5]), "2 facts"),
        (lambda model: model.evaluate([[0.5, 0.5], [0.5, np.nan]]), "row 1"),
        (lambda model: model.evaluate(observations=[0.5]), "must be 1, 0"),
        (lambda model: model.query({"flood": 0.5}), "flood is not"),
        (lambda model: model.query({"burglary": 2}), "burglary"),
        (lambda model: model.query(observations={"burglary": True}), "not observable"),
        (lambda model: model.gradient(), "a weight for each"),
    ],
)
def test_bad_inputs_are_named(alarm, call, message):
    with pytest.raises(errors.InvalidValue, match=message):
        call(alarm.compile("burglary", "earthquake", observable="alarm"))


def test_the_package_works_without_numpy():
    script = """import sys; sys.modules["numpy"] = None
import problog_rs
print(problog_rs.Program("0.5::a.").compile("a").query({"a": 0.25}))"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "{a: 0.25}"
