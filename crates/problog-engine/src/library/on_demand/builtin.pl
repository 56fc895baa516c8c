% ProbLog 2's own builtins.

all_or_none(Template, Goal, List) :- ( all(Template, Goal, List) ; List = [], \+ Goal ).

try_call(Goal) :-
    \+ '$predicate_kind'(Goal, unknown),
    catch(Goal, error(existence_error(procedure, _), _), fail).
try_call(Goal, A) :- '$try_with'(Goal, [A]).
try_call(Goal, A, B) :- '$try_with'(Goal, [A, B]).
try_call(Goal, A, B, C) :- '$try_with'(Goal, [A, B, C]).

'$try_with'(Closure, More) :-
    Closure =.. Parts,
    append(Parts, More, All),
    Goal =.. All,
    try_call(Goal).

% Tables are chosen by analysis, and change no answer.
nocache(_, _).
call_nc(A) :- call(A).
call_nc(A, B) :- call(A, B).
call_nc(A, B, C) :- call(A, B, C).
call_nc(A, B, C, D) :- call(A, B, C, D).
call_nc(A, B, C, D, E) :- call(A, B, C, D, E).
call_nc(A, B, C, D, E, F) :- call(A, B, C, D, E, F).
call_nc(A, B, C, D, E, F, G) :- call(A, B, C, D, E, F, G).
call_nc(A, B, C, D, E, F, G, H) :- call(A, B, C, D, E, F, G, H).
call_nc(A, B, C, D, E, F, G, H, I) :- call(A, B, C, D, E, F, G, H, I).

trace.
notrace.

subsumes_chk(General, Specific) :- subsumes_term(General, Specific).
primitive(Term) :- atomic(Term).
simple(Term) :- \+ compound(Term).
dbreference(_) :- fail.
rational(Term) :- integer(Term).

numbervars(Term, Numbered) :- copy_term(Term, Copy), numbervars(Copy, 0, _), Numbered = Copy.
varnumbers(Numbered, Term) :- '$unnumbered'(_, Numbered, Copy), Term = Copy.

% Variables is an open list of Number-Variable.
'$unnumbered'(Variables, Term, Copy) :-
    (   \+ compound(Term) -> Copy = Term
    ;   Term = '$VAR'(Number), integer(Number) -> memberchk(Number-Copy, Variables)
    ;   Term =.. [Name|Arguments],
        maplist('$unnumbered'(Variables), Arguments, Copies),
        Copy =.. [Name|Copies]
    ).

current_key(Key) :- '$record_keys'(Keys), member(Key, Keys).
