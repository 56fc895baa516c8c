% Reachability as plain recursion, which needs tables. Only ProbLog runs this.

rightpath(X, Y) :- edge(X, Y).
rightpath(X, Y) :- edge(X, Z), rightpath(Z, Y).

leftpath(X, Y) :- edge(X, Y).
leftpath(X, Y) :- leftpath(X, Z), edge(Z, Y).
