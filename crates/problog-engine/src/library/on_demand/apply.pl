% The rest of ProbLog 2's library(apply).

convlist(_, [], []).
convlist(Goal, [X|Xs], Converted) :-
    ( call(Goal, X, Y) *-> Converted = [Y|Ys] ; Converted = Ys ),
    convlist(Goal, Xs, Ys).

foldl(_, [], [], [], [], Final, Final).
foldl(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds], Old, Final) :-
    call(Goal, A, B, C, D, Old, New),
    foldl(Goal, As, Bs, Cs, Ds, New, Final).

foldl_noinit(Goal, [First|Rest], Final) :- foldl(Goal, Rest, First, Final).

% The values that foldl passes on. As in ProbLog 2, the first is left out.
scanl(_, [], _, []).
scanl(Goal, [A|As], Old, [New|Rest]) :- call(Goal, A, Old, New), scanl(Goal, As, New, Rest).

scanl(_, [], [], _, []).
scanl(Goal, [A|As], [B|Bs], Old, [New|Rest]) :-
    call(Goal, A, B, Old, New),
    scanl(Goal, As, Bs, New, Rest).

scanl(_, [], [], [], _, []).
scanl(Goal, [A|As], [B|Bs], [C|Cs], Old, [New|Rest]) :-
    call(Goal, A, B, C, Old, New),
    scanl(Goal, As, Bs, Cs, New, Rest).

scanl(_, [], [], [], [], _, []).
scanl(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds], Old, [New|Rest]) :-
    call(Goal, A, B, C, D, Old, New),
    scanl(Goal, As, Bs, Cs, Ds, New, Rest).
