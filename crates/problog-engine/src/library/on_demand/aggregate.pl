% Aggregates by group, in each world. A head such as h(Group, avg<X>) calls aggregate/5.

:- use_module(library(lists)).

aggregate(Function, Value, Group, Goal, (Key, Result)) :-
    '$group'(Goal, Group, Value, Key, Values),
    call(Function, Values, Result).

% The values of the distinct instances of Goal in one group, of which there must be some. The worlds
% are told apart group by group, so the groups do not multiply.
'$group'(Goal, Group, Value, Key, Values) :-
    '$begin_collection'(Collection, _),
    (   '$mark_proof'(Mark),
        '$unordered'(Goal),
        '$condition'(Mark, Condition),
        '$collect'(Collection, row(Group, Value, Goal), Condition),
        fail
    ;   '$merge_duplicates'(Collection),
        '$end_collection'(Collection, Rows, Conditions),
        '$by_group'(Rows, Conditions, Keys, Members),
        enum_groups(Keys, Members, Key, Pairs),
        pairs_keys_values(Pairs, Candidates, Needed),
        '$in_some_world'(Needed, Candidates, Values),
        Values = [_|_]
    ).

% The rows past the last condition are certain, for which the condition is 0.
'$by_group'([], _, [], []).
'$by_group'([row(Key, Value, _)|Rows], Conditions, [Key|Keys], [Value-Condition|Members]) :-
    ( Conditions = [Condition|Rest] -> true ; Condition = 0, Rest = [] ),
    '$by_group'(Rows, Rest, Keys, Members).

sum(Values, Sum) :- sum_list(Values, Sum).
min(Values, Min) :- min_list(Values, Min).
max(Values, Max) :- max_list(Values, Max).
avg(Values, Average) :- sum_list(Values, Sum), length(Values, Count), Average is Sum / Count.
count(Values, Count) :- length(Values, Count).
