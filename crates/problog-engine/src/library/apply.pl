% Applying a goal to the items of lists. The goal may be probabilistic, so only the predicates
% that ask whether it holds commit to its first solution.

maplist(_, []).
maplist(Goal, [A|As]) :- call(Goal, A), maplist(Goal, As).

maplist(_, [], []).
maplist(Goal, [A|As], [B|Bs]) :- call(Goal, A, B), maplist(Goal, As, Bs).

maplist(_, [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs]) :- call(Goal, A, B, C), maplist(Goal, As, Bs, Cs).

maplist(_, [], [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds]) :-
    call(Goal, A, B, C, D),
    maplist(Goal, As, Bs, Cs, Ds).

maplist(_, [], [], [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es]) :-
    call(Goal, A, B, C, D, E),
    maplist(Goal, As, Bs, Cs, Ds, Es).

maplist(_, [], [], [], [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], [F|Fs]) :-
    call(Goal, A, B, C, D, E, F),
    maplist(Goal, As, Bs, Cs, Ds, Es, Fs).

foldl(_, [], Final, Final).
foldl(Goal, [A|As], Old, Final) :- call(Goal, A, Old, New), foldl(Goal, As, New, Final).

foldl(_, [], [], Final, Final).
foldl(Goal, [A|As], [B|Bs], Old, Final) :-
    call(Goal, A, B, Old, New),
    foldl(Goal, As, Bs, New, Final).

foldl(_, [], [], [], Final, Final).
foldl(Goal, [A|As], [B|Bs], [C|Cs], Old, Final) :-
    call(Goal, A, B, C, Old, New),
    foldl(Goal, As, Bs, Cs, New, Final).

include(Test, List, Passed) :- partition(Test, List, Passed, _).
exclude(Test, List, Failed) :- partition(Test, List, _, Failed).

partition(_, [], [], []).
partition(Test, [X|Xs], Passed, Failed) :-
    ( call(Test, X) -> Passed = [X|Ps], Failed = Fs ; Passed = Ps, Failed = [X|Fs] ),
    partition(Test, Xs, Ps, Fs).

partition(_, [], [], [], []).
partition(Compare, [X|Xs], Less, Equal, Greater) :-
    call(Compare, X, Order),
    (   Order == (<) -> Less = [X|Ls], Equal = Es, Greater = Gs
    ;   Order == (=) -> Less = Ls, Equal = [X|Es], Greater = Gs
    ;   Order == (>) -> Less = Ls, Equal = Es, Greater = [X|Gs]
    ;   throw(error(domain_error(order, Order), context(partition/5, _)))
    ),
    partition(Compare, Xs, Ls, Es, Gs).

% A merge sort that keeps the first of the items that Compare calls equal.
predsort(Compare, List, Sorted) :-
    '$must_be'(list, List, predsort/3),
    length(List, Length),
    ( Length =:= 0 -> Result = [] ; '$predsort'(Length, Compare, List, _, Result) ),
    Sorted = Result.

'$predsort'(Length, Compare, List, Rest, Sorted) :-
    (   Length =:= 1
    ->  List = [X|Rest], Sorted = [X]
    ;   Half is Length // 2,
        Others is Length - Half,
        '$predsort'(Half, Compare, List, Middle, Left),
        '$predsort'(Others, Compare, Middle, Rest, Right),
        '$merge'(Left, Right, Compare, Sorted)
    ).

'$merge'([], Ys, _, Ys).
'$merge'([X|Xs], Right, Compare, Merged) :-
    (   Right == []
    ->  Merged = [X|Xs]
    ;   Right = [Y|Ys],
        once(call(Compare, Order, X, Y)),
        (   Order == (<) -> Merged = [X|Rest], '$merge'(Xs, Right, Compare, Rest)
        ;   Order == (>) -> Merged = [Y|Rest], '$merge'([X|Xs], Ys, Compare, Rest)
        ;   Order == (=), '$merge'([X|Xs], Ys, Compare, Merged)
        )
    ).
