% Lists. The predicates that have one solution and walk a whole list are mostly builtins.

append([], List, List).
append([X|Front], Back, [X|Whole]) :- append(Front, Back, Whole).

append(Lists, Whole) :- '$must_be'(list, Lists, append/2), '$append_all'(Lists, Whole).

'$append_all'([], []).
'$append_all'([List|Lists], Whole) :- append(List, Rest, Whole), '$append_all'(Lists, Rest).

prefix(Front, Whole) :- append(Front, _, Whole).

% The tail comes first in the helpers, so that the last item leaves no choice point.
member(X, List) :- '$skip_others'(X, List, [First|Rest]), '$member'(Rest, First, X).

'$member'(_, X, X).
'$member'([Next|Rest], _, X) :- '$member'(Rest, Next, X).

last([First|Rest], Last) :- '$last'(Rest, First, Last).

'$last'([], Last, Last).
'$last'([Next|Rest], _, Last) :- '$last'(Rest, Next, Last).

nextto(X, Y, [X,Y|_]).
nextto(X, Y, [_|Rest]) :- nextto(X, Y, Rest).

length(List, Length) :-
    '$length'(List, Length, Tail, Count),
    ( var(Tail) -> '$lengthen'(Tail, Count, Length) ; true ).

'$lengthen'([], Length, Length).
'$lengthen'([_|Tail], Count, Length) :- Next is Count + 1, '$lengthen'(Tail, Next, Length).

same_length([], []).
same_length([_|Xs], [_|Ys]) :- same_length(Xs, Ys).

% The last argument shrinks with the first, so that either list may be the known one.
reverse(List, Reversed) :- '$reverse'(List, [], Reversed, Reversed).

'$reverse'([], Reversed, Reversed, []).
'$reverse'([X|Xs], Done, Reversed, [_|Bound]) :- '$reverse'(Xs, [X|Done], Reversed, Bound).

nth0(Index, List, X) :- '$nth'(Index, 0, List, X, nth0/3).
nth1(Index, List, X) :- '$nth'(Index, 1, List, X, nth1/3).

'$nth'(Index, Base, [First|Rest], X, Caller) :-
    (   var(Index)
    ->  '$numbered'(Rest, First, Base, Index, X)
    ;   '$must_be'(integer, Index, Caller),
        Skip is Index - Base,
        Skip >= 0,
        '$item_after'([First|Rest], Skip, X)
    ).

'$numbered'(_, X, Index, Index, X).
'$numbered'([Y|Ys], _, Here, Index, X) :- Next is Here + 1, '$numbered'(Ys, Y, Next, Index, X).

'$item_after'([Y|Ys], Skip, X) :-
    ( Skip =:= 0 -> X = Y ; Fewer is Skip - 1, '$item_after'(Ys, Fewer, X) ).

nth0(Index, List, X, Rest) :- '$nth'(Index, 0, List, X, Rest, nth0/4).
nth1(Index, List, X, Rest) :- '$nth'(Index, 1, List, X, Rest, nth1/4).

'$nth'(Index, Base, List, X, Rest, Caller) :-
    (   var(Index)
    ->  '$select_numbered'(List, Base, Index, X, Rest)
    ;   '$must_be'(integer, Index, Caller),
        Index >= Base,
        once('$select_numbered'(List, Base, Index, Y, Others)),
        X-Rest = Y-Others
    ).

'$select_numbered'([X|Rest], Index, Index, X, Rest).
'$select_numbered'([Y|Ys], Here, Index, X, [Y|Rest]) :-
    Next is Here + 1,
    '$select_numbered'(Ys, Next, Index, X, Rest).

select(X, [X|Rest], Rest).
select(X, [Y|Ys], [Y|Rest]) :- select(X, Ys, Rest).

select(X, [X|Rest], Y, [Y|Rest]).
select(X, [Z|Xs], Y, [Z|Ys]) :- select(X, Xs, Y, Ys).

selectchk(X, List, Rest) :- select(X, List, Others), !, Rest = Others.

permutation(Xs, Ys) :- same_length(Xs, Ys), '$permutation'(Ys, Xs).

'$permutation'([], []).
'$permutation'([Y|Ys], Xs) :- select(Y, Xs, Rest), '$permutation'(Ys, Rest).

delete([], _, []).
delete([X|Xs], Unwanted, Kept) :-
    ( X \= Unwanted -> Kept = [X|Rest] ; Kept = Rest ),
    delete(Xs, Unwanted, Rest).

subtract([], _, []).
subtract([X|Xs], Set, Kept) :-
    ( memberchk(X, Set) -> Kept = Rest ; Kept = [X|Rest] ),
    subtract(Xs, Set, Rest).

intersection([], _, []).
intersection([X|Xs], Set, Kept) :-
    ( memberchk(X, Set) -> Kept = [X|Rest] ; Kept = Rest ),
    intersection(Xs, Set, Rest).

union(Left, Right, Union) :- subtract(Left, Right, Own), append(Own, Right, Union).

subset([], _).
subset([X|Xs], Set) :- memberchk(X, Set), subset(Xs, Set).

is_set(List) :- is_list(List), sort(List, Set), same_length(List, Set).

sum_list(List, Sum) :- '$sum'(List, 0, Sum).
sumlist(List, Sum) :- '$sum'(List, 0, Sum).

'$sum'([], Sum, Sum).
'$sum'([X|Xs], Old, Sum) :- New is Old + X, '$sum'(Xs, New, Sum).

max_list([X|Xs], Max) :- First is X, '$max'(Xs, First, Max).

'$max'([], Max, Max).
'$max'([X|Xs], Old, Max) :- New is max(Old, X), '$max'(Xs, New, Max).

min_list([X|Xs], Min) :- First is X, '$min'(Xs, First, Min).

'$min'([], Min, Min).
'$min'([X|Xs], Old, Min) :- New is min(Old, X), '$min'(Xs, New, Min).

pairs_keys_values([], [], []).
pairs_keys_values([Key-Value|Pairs], [Key|Keys], [Value|Values]) :-
    pairs_keys_values(Pairs, Keys, Values).

pairs_keys(Pairs, Keys) :- pairs_keys_values(Pairs, Keys, _).
pairs_values(Pairs, Values) :- pairs_keys_values(Pairs, _, Values).
