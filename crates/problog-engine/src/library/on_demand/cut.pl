% Ordered rules. cut(r(X)) has the solutions of r(Index, X) for the least Index that has any.

cut(Goal) :- cut(Goal, _).

cut(Goal, Index) :-
    '$must_be'(callable, Goal, cut/2),
    Goal =.. [Name|Arguments],
    Rule =.. [Name, Number|Arguments],
    findall(Number, '$rule_number'(Rule, Number), Numbers),
    sort(Numbers, Ordered),
    '$first_rule'(Ordered, Name, Arguments, Index).

% Calling the rule raises the error for an unknown predicate.
'$rule_number'(Rule, _) :- '$predicate_kind'(Rule, unknown), !, call(Rule).
'$rule_number'(Rule, Number) :-
    '$clause'(Rule, _, _),
    ( ground(Number) -> true ; possible(Rule) ).

'$first_rule'([Number|Numbers], Name, Arguments, Index) :-
    Rule =.. [Name, Number|Arguments],
    (   Index = Number, call(Rule)
    ;   Numbers \== [], \+ Rule, '$first_rule'(Numbers, Name, Arguments, Index)
    ).
