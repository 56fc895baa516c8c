% Collecting the solutions of a goal, all by way of findall/3.

_ ^ Goal :- call(Goal).

bagof(Template, Goal, Bag) :-
    '$must_be'(partial_list, Bag, bagof/3),
    '$free_variables'(Template, Goal, Inner, Free),
    '$bagof'(Free, Template, Inner, Bag).

setof(Template, Goal, Set) :-
    '$must_be'(partial_list, Set, setof/3),
    '$free_variables'(Template, Goal, Inner, Free),
    '$bagof'(Free, Template, '$in_any_order'(Inner), Bag),
    sort(Bag, Set).

'$in_any_order'(Goal) :- '$unordered'(Goal).

'$bagof'([], Template, Goal, [First|Rest]) :- findall(Template, Goal, Found), Found = [First|Rest].
'$bagof'([Variable|Variables], Template, Goal, Bag) :-
    findall([Variable|Variables]-Template, Goal, Pairs),
    '$bags'(Pairs, Bags),
    member([Variable|Variables]-Bag, Bags).

aggregate_all(Spec, Goal, Result) :-
    '$must_be'(callable, Spec, aggregate_all/3),
    (   memberchk(Spec, [count, sum(_), bag(_), set(_), max(_), min(_), max(_, _), min(_, _)])
    ->  '$aggregate_all'(Spec, Goal, Result)
    ;   throw(error(domain_error(aggregate_template, Spec), context(aggregate_all/3, _)))
    ).

'$aggregate_all'(count, Goal, Count) :- findall(x, Goal, Xs), length(Xs, Count).
'$aggregate_all'(sum(X), Goal, Sum) :- findall(X, Goal, Xs), sum_list(Xs, Sum).
'$aggregate_all'(bag(X), Goal, Bag) :- findall(X, Goal, Bag).
'$aggregate_all'(set(X), Goal, Set) :- findall(X, '$unordered'(Goal), Xs), sort(Xs, Set).
'$aggregate_all'(max(X), Goal, Max) :- findall(X, Goal, Xs), max_list(Xs, Max).
'$aggregate_all'(min(X), Goal, Min) :- findall(X, Goal, Xs), min_list(Xs, Min).
'$aggregate_all'(max(X, W), Goal, max(Max, Best)) :- '$best'(1, X-W, Goal, Max-Best).
'$aggregate_all'(min(X, W), Goal, min(Min, Best)) :- '$best'(-1, X-W, Goal, Min-Best).

% The first solution whose key, times Sign, is largest.
'$best'(Sign, Pair, Goal, Best) :-
    findall(Pair, Goal, [X-Witness|Pairs]),
    Value is X,
    '$improve'(Pairs, Sign, Value, Witness, Best).

'$improve'([], _, Value, Witness, Value-Witness).
'$improve'([X-Candidate|Pairs], Sign, Old, Witness, Best) :-
    New is X,
    (   Sign * New > Sign * Old
    ->  '$improve'(Pairs, Sign, New, Candidate, Best)
    ;   '$improve'(Pairs, Sign, Old, Witness, Best)
    ).
