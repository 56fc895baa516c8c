"""A real cluster of worker processes on loopback, against the same questions asked here."""

import itertools
import os
import signal
import subprocess
import sys
import threading

import pytest
from conftest import GRAPH
from distributed import Client, Event, LocalCluster

from problog_rs import ProbLogWarning, Program, Term, errors
from problog_rs._cluster.batches import Batches
from problog_rs.dask import query

PAIRS = [Term("path", a, b) for a, b in itertools.product("abcde", repeat=2)]
ENDLESS = "0.5::a. count(N) :- M is N+1, count(M). stuck :- started, count(0)."
PATIENCE = 30


def start_cluster(workers, threads):
    return LocalCluster(
        n_workers=workers,
        threads_per_worker=threads,
        processes=True,
        host="127.0.0.1",
        dashboard_address=None,
        # Even without a dashboard, the scheduler serves a few HTTP routes, by default on 8787.
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        memory_limit=None,
    )


@pytest.fixture(scope="module")
def client():
    with start_cluster(2, 2) as cluster, Client(cluster) as client:
        yield client


def assert_same(found, expected):
    assert list(found.estimates.values()) == list(expected.estimates.values())
    assert len(found) > 0


def alone(program, goals, **options):
    return [one for goal in goals for one in program.query(goal, **options).estimates.values()]


def worker_pids(client):
    return set(client.run(os.getpid).values())


def logging_to(log):
    """A predicate that notes its process. It is a closure, so it travels by value."""

    def note():
        with open(log, "a") as stream:
            stream.write(f"{os.getpid()}\n")
        return True

    return note


def pids(log):
    return [int(line) for line in log.read_text().split()]


@pytest.mark.parametrize("method", ["exact", "explanation", "kbest", "bounds", "karpluby"])
@pytest.mark.parametrize("strategy", ["sld", "tabled"])
def test_a_list_has_the_answers_of_its_goals_in_order(client, graph, method, strategy):
    options = {"method": method, "strategy": strategy, "proofs": 2, "relative_error": 0.1}
    found = query(client, graph, PAIRS, **options)
    assert list(found.estimates.values()) == alone(graph, PAIRS, **options)
    if strategy == "sld":
        assert_same(found, graph.query(PAIRS, **options))


def test_exact_answers_are_those_of_the_list_asked_here(client, graph):
    goals, evidence = ["path(a,X)", "path(_,d)", *PAIRS], {"path(b,e)": False}
    found = query(client, graph, iter(goals), evidence=iter(evidence.items()))
    expected = graph.query(goals, evidence=evidence)
    assert list(found) == list(expected)
    assert dict(found) == pytest.approx(dict(expected), rel=1e-14)


def test_without_goals_the_programs_own_are_asked(client, graph):
    graph.add("query(edge(c,_)).")
    assert dict(query(client, graph)) == pytest.approx(dict(graph.query()), rel=1e-14)
    assert len(query(client, graph, [])) == 0


@pytest.mark.parametrize(
    ("goals", "options"),
    [
        (["path(a,d)", "path(b,X)"], {"delta": 0.0003}),
        (["path(a,X)"], {"delta": 0.0005, "evidence": {"path(b,e)": False}}),
        (["path(a,X)"], {"delta": 0.003, "evidence": "path(b,e)", "weighting": "always"}),
        (["path(a,X)"], {"delta": 0.006, "strategy": "sld", "evidence": {"path(b,e)": False}}),
        (PAIRS, {"delta": 0.02, "strategy": "sld"}),
    ],
)
def test_monte_carlo_is_exactly_the_run_of_one_machine(client, graph, goals, options):
    options |= {"method": "montecarlo", "seed": 11}
    assert_same(query(client, graph, goals, **options), graph.query(goals, **options))


def test_each_worker_loads_once_and_the_client_draws_nothing(client, tmp_path):
    loads, calls = tmp_path / "loads", tmp_path / "calls"
    program = Program(GRAPH)
    program.define(logging_to(loads), name="loaded")
    program.define(logging_to(calls), name="called")
    program.add(":- loaded. 0.01::rare. q :- rare, called. q :- path(a,d).")
    query(client, program, PAIRS)
    for seed in range(2):
        query(client, program, "q", method="montecarlo", strategy="sld", delta=0.002, seed=seed)
    assert sorted(pids(loads)) == sorted({os.getpid(), *worker_pids(client)})
    assert set(pids(calls)) == worker_pids(client)


def test_a_changed_program_is_loaded_again_and_needs_no_files(client, tmp_path):
    (tmp_path / "facts.pl").write_text("0.5::a(1).")
    (tmp_path / "main.pl").write_text(":- consult(facts). q :- a(_).")
    program = Program.from_file(tmp_path / "main.pl")
    for file in tmp_path.glob("*.pl"):
        file.unlink()
    assert query(client, program, "q")["q"] == 0.5
    assert query(client, program.add_facts("a", [(2,)], probability=0.5), "q")["q"] == 0.75


@pytest.mark.parametrize("options", [{}, {"method": "montecarlo", "strategy": "sld"}])
def test_the_first_error_keeps_its_class_and_place(client, options):
    program = Program("0.5::a.\n0.001::b.\nbad :- b, missing.\nbad :- a.\nworse :- _ is 1/0.")
    with pytest.raises(errors.UnknownClause) as raised:
        query(client, program, ["a"] * 9, "bad", "worse", **options)
    assert (raised.value.file, raised.value.line) == ("<string>", 3)
    with pytest.raises(errors.ParseError):
        query(client, program, "a", "b(", **options)
    with pytest.raises(errors.InconsistentEvidenceError):
        query(client, program, "a", evidence=["a", "\\+ a"], **options)


@pytest.mark.parametrize("method", ["exact", "montecarlo"])
def test_an_exception_of_a_predicate_comes_through(client, method):
    program = Program("0.5::a. q :- a, broken.")
    program.define(lambda: {}["key"], name="broken")
    with pytest.raises(KeyError):
        query(client, program, "q", method=method, strategy="sld")


def test_what_a_worker_cannot_draw_is_drawn_here_with_a_warning(client):
    here = os.getpid()
    program = Program("0.5::a. 0.0002::rare. q :- rare, only_here. q :- a.")
    program.define(lambda: os.getpid() == here or 1 / 0, name="only_here")
    options = {"method": "montecarlo", "strategy": "sld", "delta": 0.007}
    with pytest.warns(ProbLogWarning, match="division by zero"):
        assert_same(query(client, program, "q", **options), program.query("q", **options))


def test_a_timeout_leaves_the_other_goals_and_the_samples_so_far(client, graph):
    program = Program(f"{ENDLESS} started.")
    with pytest.raises(errors.Timeout) as raised:
        query(client, program, "stuck", "a", strategy="sld", timeout=0.5)
    assert raised.value.partial["a"] == 0.5
    with pytest.raises(errors.Timeout) as raised:
        query(client, graph, method="montecarlo", delta=1e-9, timeout=2)
    assert raised.value.partial["path(a,d)"] == pytest.approx(0.83096, abs=0.06)


@pytest.mark.parametrize("method", ["exact", "montecarlo"])
def test_ctrl_c_frees_the_workers(client, method):
    name = f"started-{method}"
    program = Program(ENDLESS)
    program.define(lambda: Event(name).set() or True, name="started")

    def interrupt():
        if Event(name, client).wait(PATIENCE):
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        query(client, program, ["stuck"] * 8, method=method, strategy="sld")

    def meet(own):
        Event(f"{name}-{own}").set()
        return all(Event(f"{name}-{other}").wait(PATIENCE) for other in range(4))

    # These can end only if all four threads are free.
    places = enumerate(2 * list(client.nthreads()))
    meetings = [client.submit(meet, own, workers=place, pure=False) for own, place in places]
    assert all(future.result(PATIENCE) for future in meetings)


def dying_once(grave, spared, survivals):
    """A predicate that ends the first worker to call it more than so many times."""
    calls = []

    def fuse():
        calls.append(None)
        if os.getpid() != spared and len(calls) > survivals and not grave.exists():
            try:
                with open(grave, "x") as stream:
                    stream.write(str(os.getpid()))
            except FileExistsError:
                return True
            os.kill(os.getpid(), signal.SIGKILL)
        return True

    return fuse


@pytest.mark.parametrize(
    ("goals", "options", "survivals"),
    [
        ([f"link({n})" for n in range(200)], {}, 40),
        (["link(0)"], {"method": "montecarlo", "delta": 0.002}, 2000),
    ],
)
def test_a_worker_that_dies_within_a_task_changes_nothing(
    client, tmp_path, goals, options, survivals
):
    grave, loads = tmp_path / "grave", tmp_path / "loads"
    program = Program(GRAPH)
    program.define(dying_once(grave, os.getpid(), survivals), name="fuse")
    program.define(logging_to(loads), name="loaded")
    program.add(":- loaded. 0.01::rare(_). link(N) :- rare(N), fuse. link(_) :- path(a,d).")
    client.wait_for_workers(2, PATIENCE)
    before = worker_pids(client)

    found = query(client, program, goals, strategy="sld", **options)

    client.wait_for_workers(2, PATIENCE)
    assert before - worker_pids(client) == set(pids(grave))
    assert len(pids(loads)) == len(set(pids(loads)))
    assert_same(found, program.query(goals, strategy="sld", **options))


def test_the_ground_sampler_survives_the_worker_that_holds_the_program(client, graph, monkeypatch):

    client.wait_for_workers(2, PATIENCE)
    before, counts, ended = worker_pids(client), Batches.counts, []

    def end_a_worker_once(self, order, seconds_left):
        if self._ranges and not ended:
            holder = client.who_has([self._job._parcel])[self._job._parcel.key][0]
            ended.append(client.run(os.getpid, workers=[holder])[holder])
            os.kill(ended[0], signal.SIGKILL)
        return counts(self, order, seconds_left)

    monkeypatch.setattr(Batches, "counts", end_a_worker_once)
    options = {"method": "montecarlo", "delta": 0.0015, "weighting": "always", "seed": 3}
    found = query(client, graph, "path(a,X)", evidence="path(b,e)", **options)

    client.wait_for_workers(2, PATIENCE)
    assert ended and before - worker_pids(client) == set(ended)
    assert_same(found, graph.query("path(a,X)", evidence="path(b,e)", **options))


def test_arguments_are_checked_before_anything_is_sent(client, graph):
    with pytest.raises(TypeError, match="Client"):
        query(graph, "path(a,d)")
    with pytest.raises(TypeError, match="Program"):
        query(client, GRAPH)
    with pytest.raises(ValueError, match="method"):
        query(client, graph, method="guess")


def test_without_dask_the_import_says_what_to_install():
    code = "import sys; sys.modules['distributed'] = None; import problog_rs, problog_rs.dask"
    ended = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert "pip install 'dask[distributed]'" in ended.stderr
