import pytest

from problog_rs import Program

GRAPH = """
0.7::edge(a,b). 0.8::edge(a,c). 0.6::edge(b,c).
0.9::edge(c,d). 0.8::edge(c,e). 0.5::edge(e,d).
path(X,Y) :- edge(X,Y).
path(X,Y) :- edge(X,Z), path(Z,Y).
query(path(a,d)).
"""


@pytest.fixture
def graph():
    return Program(GRAPH)


@pytest.fixture
def alarm():
    return Program("0.1::burglary. 0.2::earthquake. alarm :- burglary ; earthquake.")
