% cplint's exact inference. A goal with variables gives each of its instances.

pita.
set_pita(_, _).

prob(Goal, P) :- subquery(Goal, P).
prob(Goal, Evidence, P) :- subquery(Goal, P, [Evidence]).
