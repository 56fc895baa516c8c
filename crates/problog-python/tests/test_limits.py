import _thread
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from problog_rs import Program, errors

ENDLESS = """0.5::coin. loop :- repeat, fail.
stuck :- coin, loop.  grow(X) :- coin, grow(s(X))."""


@pytest.mark.parametrize(
    "work",
    [
        lambda program: program.query("stuck"),
        lambda program: program.query("stuck", method="montecarlo", strategy="sld", threads=2),
        lambda program: program.query("coin", method="montecarlo", delta=1e-9),
        lambda program: program.add(":- loop."),
        lambda program: program.compile("stuck"),
        lambda program: program.mpe("stuck"),
        lambda program: list(program.sample("stuck", n=100)),
    ],
)
def test_ctrl_c_ends_the_work_and_the_gil_is_free(work):
    """The timer's thread can run only if the work has released the GIL."""
    program, timer = Program(ENDLESS), threading.Timer(0.2, _thread.interrupt_main)
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        work(program)
    assert program.probability("coin") == 0.5


def test_a_timeout_keeps_what_was_found():
    with pytest.raises(errors.Timeout) as raised:
        Program(ENDLESS).query("coin", "stuck", timeout=0.3)
    assert raised.value.partial["coin"] == 0.5


def test_the_memory_limit_ends_an_endless_grounding():
    with pytest.raises(errors.OutOfMemory):
        Program(ENDLESS).query("grow(0)", max_memory=50 << 20)


def test_threads_share_a_program(graph):
    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(graph.probability, ["path(a,d)"] * 200))) == 1
        list(pool.map(graph.add, [f"n({number})." for number in range(50)]))
    assert len(graph.query("n(X)")) == 50
