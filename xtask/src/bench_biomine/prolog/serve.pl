% Loads a network, then answers each term job(Method, Goal, Limit) of standard input with a line
% `Outcome Seconds Count Samples`. Count is of the proofs, or of the samples that succeeded.

:- use_module(library(aggregate)).
:- use_module(library(lists)).
:- use_module(library(time)).
:- use_module(proofs).
:- use_module(sampling).

serve :-
    prompt(_, ''),
    set_stream(user_input, encoding(utf8)),
    timed(load_files(facts, [encoding(utf8)]), Seconds),
    reply(finished, Seconds, tally(0, 0)),
    repeat,
    read(Request),
    (   Request == end_of_file -> ! ; answer(Request), fail ).

answer(job(Method, Goal, Limit)) :-
    prepare(Method),
    Tally = tally(0, 0),
    timed(limited(run(Method, Goal, Tally), Limit, Outcome), Seconds),
    reply(Outcome, Seconds, Tally).

% Not before it is needed, since it would count as memory of the loading.
prepare(monte_carlo(_)) :-
    \+ nb_current(world, _),
    !,
    predicate_property(fact(_, _, _, _), number_of_clauses(Facts)),
    new_world(Facts).
prepare(_).

run(exact, Goal, Tally) :- exact(Goal, Count), nb_setarg(1, Tally, Count).
run(k_best(K), Goal, Tally) :- k_best(K, Goal, Count), nb_setarg(1, Tally, Count).
run(bounds(Rounds), Goal, Tally) :- bounds(Rounds, Goal, Count), nb_setarg(1, Tally, Count).
run(monte_carlo(Delta), Goal, Tally) :- monte_carlo(Delta, Goal, Tally).

limited(Goal, Limit, Outcome) :-
    catch((call_with_time_limit(Limit, Goal) -> Outcome = finished ; Outcome = failed),
          Ball,
          stopped(Ball, Outcome)).

stopped(time_limit_exceeded, time) :- !.
stopped(time_limit_exceeded(_), time) :- !.
stopped(error(resource_error(_), _), memory) :- !.
stopped(Ball, _) :- throw(Ball).

timed(Goal, Seconds) :- get_time(Start), once(Goal), get_time(End), Seconds is End - Start.

reply(Outcome, Seconds, tally(Count, Samples)) :-
    format('~w ~9f ~d ~d~n', [Outcome, Seconds, Count, Samples]),
    flush_output.
