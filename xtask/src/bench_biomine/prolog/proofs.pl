% The paper's searches for proofs, for SWI-Prolog. They fill tries, and build no diagrams.
%
% A cost is a negated logarithm of a probability. Two backtrackable globals hold the state:
%   proof   the facts used so far, latest first, and their cost
%   search  search(Threshold, Stopped), which is changed in place. Stopped is a trie for the stopped
%           derivations, or else says whether there was one.

:- module(proofs, [exact/2, k_best/3, bounds/3]).
:- include(paths).

link(X, Y) :-
    user:fact(X, Y, Id, Cost),
    b_getval(proof, Ids-Before),
    (   memberchk(Id, Ids)
    ->  true
    ;   After is Before + Cost,
        b_getval(search, Search),
        Search = search(Threshold, Stopped),
        (   After =< Threshold
        ->  b_setval(proof, [Id|Ids]-After)
        ;   Stopped \== true,
            stop(Stopped, Search, [Id|Ids]),
            fail
        )
    ).

stop(false, Search, _) :- !, nb_setarg(2, Search, true).
stop(Trie, _, Ids) :- reverse(Ids, Derivation), trie_insert(Trie, Derivation).

prove(Goal, Search, Proof, Cost) :-
    b_setval(search, Search),
    b_setval(proof, []-0.0),
    call(Goal),
    b_getval(proof, Ids-Cost),
    reverse(Ids, Proof).

with_trie(Trie, Goal) :- setup_call_cleanup(trie_new(Trie), once(Goal), trie_destroy(Trie)).

% Sums in different orders differ by rounding, and must still tie.
with_ties(Cost, Threshold) :- Threshold is Cost + 1.0e-12 * (1 + Cost).

count_proofs(Goal, Search, Count) :-
    with_trie(Trie,
        aggregate_all(count, (prove(Goal, Search, Proof, _), trie_insert(Trie, Proof)), Count)).

exact(Goal, Count) :-
    Threshold is inf,
    count_proofs(Goal, search(Threshold, false), Count).

% Without diagrams there are no bounds to stop at, so the number of rounds is given.
bounds(Rounds, Goal, Count) :-
    findall(Found, (between(1, Rounds, Round), bounds_round(Round, Goal, Found)), Counts),
    last(Counts, Count).

bounds_round(Round, Goal, Count) :-
    with_ties(Round * log(2), Threshold),
    with_trie(Stopped, count_proofs(Goal, search(Threshold, Stopped), Count)).

% Iterative deepening, with branch and bound once there are K proofs.
k_best(K, Goal, Count) :- with_trie(Trie, deepen(1, K, Goal, Trie, due(K), Count)).

deepen(Round, K, Goal, Trie, Due, Count) :-
    with_ties(Round * log(2), Threshold),
    Search = search(Threshold, false),
    forall(prove(Goal, Search, Proof, Cost), keep(Proof, Cost, K, Trie, Due, Search)),
    (   kth_cost(K, Trie, Last)
    ->  aggregate_all(count, (trie_gen(Trie, _, Cost), Cost =< Last), Count)
    ;   arg(2, Search, false)
    ->  aggregate_all(count, trie_gen(Trie, _, _), Count)
    ;   Next is Round + 1,
        deepen(Next, K, Goal, Trie, Due, Count)
    ).

% Due counts down to the next tightening; sorting after every proof would cost more than it saves.
keep(Proof, _, _, Trie, _, _) :- trie_lookup(Trie, Proof, _), !.
keep(Proof, Cost, K, Trie, Due, Search) :-
    trie_insert(Trie, Proof, Cost),
    (   Due = due(1)
    ->  kth_cost(K, Trie, Threshold),
        nb_setarg(1, Search, Threshold),
        Left is 1 + K // 4
    ;   arg(1, Due, Before),
        Left is Before - 1
    ),
    nb_setarg(1, Due, Left).

kth_cost(K, Trie, Threshold) :-
    findall(Cost, trie_gen(Trie, _, Cost), Costs),
    msort(Costs, Sorted),
    nth1(K, Sorted, Last),
    with_ties(Last, Threshold).
