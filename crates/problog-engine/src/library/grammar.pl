% Definite clause grammars. A body relates the list S0 to the list S that is left after it.

phrase(Body, List) :- phrase(Body, List, []).

phrase(Body, List, Rest) :-
    ( var(Body) -> '$must_be'(callable, Body, phrase/3) ; true ),
    '$dcg_input'(List),
    '$dcg_input'(Rest),
    '$dcg_body'(Body, S0, S, Goal),
    S0-S = List-Rest,
    call(Goal).

% Looks at the first pair only, so that phrase/3 inside a rule takes constant time.
'$dcg_input'(List) :- ( List \= [_|_] -> '$must_be'(partial_list, List, phrase/3) ; true ).

'$dcg_rule'((Left --> Body), (Head :- Goal)) :-
    (   nonvar(Left), Left = (Name, Pushback)
    ->  '$dcg_body'(Body, S0, S1, Parse),
        '$dcg_terminals'(Pushback, S, S1, Push),
        Goal = (Parse, Push)
    ;   Name = Left,
        '$dcg_body'(Body, S0, S, Goal)
    ),
    (   nonvar(Name), Name = (P::Annotated)
    ->  '$dcg_nonterminal'(Annotated, S0, S, Extended), Head = (P::Extended)
    ;   '$dcg_nonterminal'(Name, S0, S, Head)
    ).

'$dcg_body'(Body, S0, S, Goal) :-
    (   var(Body) -> Goal = phrase(Body, S0, S)
    ;   '$dcg_control'(Body, S0, S, Translated) -> Goal = Translated
    ;   ( Body == [] ; Body = [_|_] ; string(Body) ) -> '$dcg_terminals'(Body, S0, S, Goal)
    ;   '$dcg_nonterminal'(Body, S0, S, Goal)
    ).

'$dcg_control'((A, B), S0, S, (X, Y)) :- '$dcg_body'(A, S0, S1, X), '$dcg_body'(B, S1, S, Y).
'$dcg_control'((A -> B), S0, S, (X -> Y)) :- '$dcg_control'((A, B), S0, S, (X, Y)).
'$dcg_control'((A *-> B), S0, S, (X *-> Y)) :- '$dcg_control'((A, B), S0, S, (X, Y)).
'$dcg_control'((A ; B), S0, S, (X ; Y)) :- '$dcg_body'(A, S0, S, X), '$dcg_body'(B, S0, S, Y).
'$dcg_control'('|'(A, B), S0, S, Goal) :- '$dcg_control'((A ; B), S0, S, Goal).
'$dcg_control'(\+ A, S0, S, (\+ X, S0 = S)) :- '$dcg_body'(A, S0, _, X).
'$dcg_control'({Goal}, S0, S, (Goal, S0 = S)).
'$dcg_control'(!, S0, S, (!, S0 = S)).

'$dcg_terminals'(Terminals, S0, S, S0 = List) :-
    ( string(Terminals) -> string_codes(Terminals, Items) ; Items = Terminals ),
    '$must_be'(list, Items, (-->)/2),
    append(Items, S, List).

'$dcg_nonterminal'(Name, S0, S, Goal) :-
    '$must_be'(callable, Name, (-->)/2),
    Name =.. Parts,
    append(Parts, [S0, S], Extended),
    Goal =.. Extended.
