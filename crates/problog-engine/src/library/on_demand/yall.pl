% Lambda terms: Free/[X1, X2]>>Body. Each call works on a copy, which shares only Free.

'>>'(Head, Body) :- '$lambda'(Head, Body, []).
'>>'(Head, Body, A) :- '$lambda'(Head, Body, [A]).
'>>'(Head, Body, A, B) :- '$lambda'(Head, Body, [A, B]).
'>>'(Head, Body, A, B, C) :- '$lambda'(Head, Body, [A, B, C]).
'>>'(Head, Body, A, B, C, D) :- '$lambda'(Head, Body, [A, B, C, D]).
'>>'(Head, Body, A, B, C, D, E) :- '$lambda'(Head, Body, [A, B, C, D, E]).
'>>'(Head, Body, A, B, C, D, E, F) :- '$lambda'(Head, Body, [A, B, C, D, E, F]).
'>>'(Head, Body, A, B, C, D, E, F, G) :- '$lambda'(Head, Body, [A, B, C, D, E, F, G]).

'$lambda'(Head, Body, Arguments) :-
    copy_term(Head-Body, Copy-Goal),
    ( nonvar(Head), Head = Free/_ -> Copy = Free/Parameters ; Parameters = Copy ),
    '$must_be'(list, Parameters, (>>)/2),
    '$pass'(Parameters, Arguments, Extra),
    Call =.. [call, Goal|Extra],
    call(Call).

'$pass'(Parameters, Arguments, Extra) :-
    (   Parameters = [X|Xs], Arguments = [Y|Ys]
    ->  X = Y, '$pass'(Xs, Ys, Extra)
    ;   Extra = Arguments
    ).
