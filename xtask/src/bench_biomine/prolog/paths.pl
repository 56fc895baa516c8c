% The three definitions of a path in Section 5 of the paper. ProbLog and SWI-Prolog run the same text.

% A link is one random variable, whichever way it is crossed.
edge(X, Y) :- link(X, Y).
edge(X, Y) :- link(Y, X).

absent(_, []).
absent(X, [Y|Ys]) :- X \== Y, absent(X, Ys).

path(X, Y, Path) :- path(X, Y, [X], Path).

path(X, X, Path, Path).
path(X, Y, Visited, Path) :-
    X \== Y,
    edge(X, Z),
    absent(Z, Visited),
    path(Z, Y, [Z|Visited], Path).

% Never returns to a node, even after backtracking, so it is for sampled worlds only.
memopath(X, Y, Path) :- eraseall(visited), memopath(X, Y, [X], Path).

memopath(X, X, Path, Path).
memopath(X, Y, Visited, Path) :-
    X \== Y,
    edge(X, Z),
    recordzifnot(visited, Z, _),
    memopath(Z, Y, [Z|Visited], Path).

% A path of at most N links.
lenpath(N, X, Y, Path) :- lenpath(N, X, Y, [X], Path).

lenpath(N, X, X, Path, Path) :- N >= 0.
lenpath(N, X, Y, Visited, Path) :-
    X \== Y,
    N > 0,
    edge(X, Z),
    absent(Z, Visited),
    M is N - 1,
    lenpath(M, Z, Y, [Z|Visited], Path).
