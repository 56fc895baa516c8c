% Enumerating integers, and the arguments of a term.

between(Low, High, X) :-
    '$must_be'(integer, Low, between/3),
    (   integer(High) -> Last = High
    ;   High == inf -> Last is inf
    ;   High == infinite -> Last is inf
    ;   '$must_be'(integer, High, between/3)
    ),
    (   var(X)
    ->  Low =< Last, '$between'(Low, Last, X)
    ;   '$must_be'(integer, X, between/3), Low =< X, X =< Last
    ).

'$between'(Low, Last, X) :-
    (   Low =:= Last -> X = Low
    ;   X = Low
    ;   Next is Low + 1, '$between'(Next, Last, X)
    ).

arg(Position, Term, Argument) :-
    (   var(Position)
    ->  '$must_be'(compound, Term, arg/3),
        functor(Term, _, Arity),
        '$between'(1, Arity, Position)
    ;   true
    ),
    '$arg'(Position, Term, Argument).
