% Goal => Group/name(A...) calls collect_name(Goal, Group, A...). The default group is `none`.

:- use_module(library(aggregate)).

Goal => Request :-
    '$must_be'(callable, Request, (=>)/2),
    ( Request = Group/Call -> true ; Group = none, Call = Request ),
    Call =.. [Name|Arguments],
    atom_concat(collect_, Name, Collector),
    Collect =.. [Collector, Goal, Group|Arguments],
    call(Collect).

collect_list(Goal, Group, Value, Values) :- '$group'(Goal, Group, Value, Group, Values).
collect_list(Goal, Value, Values) :- collect_list(Goal, none, Value, Values).
