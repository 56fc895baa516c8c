% The paper's Monte Carlo with lazy sampling, for SWI-Prolog.
%
% The global `world` is world(Sample, Draws), with one argument of Draws for each fact: Sample if the
% fact holds in this world, -Sample if it does not, and anything else if it is yet to be drawn.

:- module(sampling, [new_world/1, monte_carlo/3]).
:- include(paths).

link(X, Y) :-
    user:fact(X, Y, Id, Cost),
    nb_getval(world, world(Sample, Draws)),
    arg(Id, Draws, Draw),
    (   Draw == Sample
    ->  true
    ;   Draw =\= -Sample,
        (   random_float < exp(-Cost)
        ->  nb_setarg(Id, Draws, Sample)
        ;   Absent is -Sample,
            nb_setarg(Id, Draws, Absent),
            fail
        )
    ).

% SWI-Prolog's recorded database would scan all the records of a key, so a trie takes its place.
% The old trie goes last, since a time limit may strike anywhere and must not leave a dead one in use.
eraseall(Key) :-
    trie_new(Trie),
    (   nb_current(Key, Old)
    ->  nb_setval(Key, Trie),
        trie_destroy(Old)
    ;   nb_setval(Key, Trie)
    ).

recordzifnot(Key, Term, _) :- nb_getval(Key, Trie), trie_insert(Trie, Term).

new_world(Facts) :-
    functor(Draws, draws, Facts),
    forall(between(1, Facts, Id), nb_setarg(Id, Draws, 0)),
    nb_setval(world, world(0, Draws)).

% Tally is tally(Successes, Samples). It is changed in place, so that it outlives a time limit.
monte_carlo(Delta, Goal, Tally) :-
    set_random(seed(0)),
    repeat,
    forall(between(1, 1000, _), sample(Goal, Tally)),
    Tally = tally(Successes, N),
    P is Successes / N,
    % The width of Wilson's interval with z = 2.
    4 * sqrt(P * (1 - P) / N + 1 / (N * N)) / (1 + 4 / N) =< Delta,
    !.

sample(Goal, Tally) :-
    nb_getval(world, World),
    increment(1, World),
    (   \+ Goal -> true ; increment(1, Tally) ),
    increment(2, Tally).

increment(Place, Term) :- arg(Place, Term, Old), New is Old + 1, nb_setarg(Place, Term, New).
