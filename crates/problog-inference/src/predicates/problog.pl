% ProbLog 1's interface. The variables of a goal are existential.

:- op(550, yfx, ::).
:- op(1150, fx, problog_table).

problog_exact(Goal, P, Status) :- '$estimate'(exact, Goal, result(P, _, _, _, Status)).

problog_max(Goal, P, Facts) :-
    '$estimate'(explanation, Goal, result(P, _, _, Found, _)),
    ( Found == none -> Facts = unprovable ; Facts = Found ).

problog_kbest(Goal, K, P, Status) :- '$estimate'(kbest(K), Goal, result(P, _, _, _, Status)).

problog_low(Goal, Threshold, Low, Status) :- problog_threshold(Goal, Threshold, Low, _, Status).

% Any two bounds are at most 1 apart, so there is one round.
problog_threshold(Goal, Threshold, Low, High, Status) :-
    '$estimate'(bounds(1, Threshold, 0.5), Goal, result(_, Low, High, _, Status)).

problog_delta(Goal, Delta, Low, High, Status) :-
    problog_flag(first_threshold, First),
    problog_flag(last_threshold, Last),
    problog_flag(id_stepsize, Step),
    (   Last =:= 0
    ->  '$estimate'(bounds(Delta, First, Step), Goal, result(_, Low, High, _, Status))
    ;   '$deepen'(Goal, Delta, First, Last, Step, Low-High-Status)
    ).

'$deepen'(Goal, Delta, Threshold, Last, Step, Result) :-
    problog_threshold(Goal, Threshold, Low, High, Status),
    Next is Threshold * Step,
    (   High - Low =< Delta -> Result = Low-High-ok
    ;   ( Status == timeout ; Next < Last ) -> Result = Low-High-timeout
    ;   '$deepen'(Goal, Delta, Next, Last, Step, Result)
    ).

% There is no status to say that the interval is too wide, so only a finished estimate will do.
problog_montecarlo(Goal, Delta, P) :-
    problog_flag(mc_batchsize, Batch),
    '$estimate'(monte_carlo(Delta, Batch), Goal, result(Estimate, _, _, _, Status)),
    (   Status == ok
    ->  P = Estimate
    ;   throw(error(resource_error(limit), context(problog_montecarlo/3, _)))
    ).

problog_assert(Fact) :- assertz(Fact).
problog_assert(_Module, Fact) :- assertz(Fact).
problog_retractall(Head) :- retractall(Head).

problog_neg(Goal) :- \+ Goal.
problog_not(Goal) :- \+ Goal.

% The other flags tune ProbLog 1's own implementation, and are only remembered.
set_problog_flag(Flag, Given) :-
    '$must_be'(atomic, Flag, set_problog_flag/2),
    ( '$problog_default'(Flag, _) -> Value is Given ; Value = Given ),
    (   '$problog_allows'(Flag, Value)
    ->  '$problog_flags'(Old), delete(Old, Flag-_, Others),
        nb_setval('$problog_flags', [Flag-Value|Others])
    ;   throw(error(domain_error(Flag, Value), context(set_problog_flag/2, _)))
    ).

problog_flag(Flag, Value) :-
    '$problog_flags'(Set),
    (   member(Flag-Value, Set)
    ;   '$problog_default'(Flag, Value), \+ memberchk(Flag-_, Set)
    ).

'$problog_flags'(Set) :-
    catch(nb_getval('$problog_flags', Set), error(existence_error(_, _), _), Set = []).

'$problog_default'(first_threshold, 0.1).
'$problog_default'(last_threshold, 0).
'$problog_default'(id_stepsize, 0.5).
'$problog_default'(mc_batchsize, 1000).

'$problog_allows'(first_threshold, X) :- !, X > 0, X =< 1.
'$problog_allows'(last_threshold, X) :- !, X >= 0, X =< 1.
'$problog_allows'(id_stepsize, X) :- !, X > 0, X < 1.
'$problog_allows'(mc_batchsize, X) :- !, integer(X), X > 0.
'$problog_allows'(_, _).
