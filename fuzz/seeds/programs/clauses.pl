0.8::edge(a, 'B', -3, 2.5e-3).
1 :: e. t(_)::a; P::b(P) <- \+c. ?::d.
m(D, avg<X>) :- s(D, X), X>.5, X=-1, '$VAR'(1).
:- dynamic f/1, not/1.
