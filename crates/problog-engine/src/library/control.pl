% Control constructs as predicates, for call/N and for clauses that are not compiled.
% Where a body below repeats its head, the compiler expands it in place.

true.
fail :- fail.
false :- fail.
!.
(A, B) :- '$call_body'((A, B)).
'&'(A, B) :- '$call_body'((A, B)).
(A ; B) :- '$call_body'((A ; B)).
(A -> B) :- '$call_body'((A -> B)).
(A *-> B) :- '$call_body'((A *-> B)).
\+ Goal :- \+ Goal.
not(Goal) :- \+ Goal.
once(Goal) :- once(Goal).
ignore(Goal) :- ignore(Goal).
forall(Generator, Test) :- forall(Generator, Test).
findall(Template, Goal, List) :- findall(Template, Goal, List).
findall(Template, Goal, List, Tail) :- findall(Template, Goal, Front), append(Front, Tail, List).

% The template for each distinct instance of the goal, of which there must be some.
all(Template, Goal, List) :-
    '$begin_collection'(Collection, List),
    (   '$mark_proof'(Mark),
        '$unordered'(Goal),
        '$condition'(Mark, Condition),
        '$collect'(Collection, Template-Goal, Condition),
        fail
    ;   '$merge_duplicates'(Collection),
        '$collected'(Collection, Pairs),
        Pairs = [_|_],
        pairs_keys(Pairs, List)
    ).

'$collected'(Collection, List) :-
    '$end_collection'(Collection, Solutions, Conditions),
    '$in_some_world'(Conditions, Solutions, List).

% A list for each way in which the conditions of the solutions can turn out.
'$in_some_world'([], Solutions, Solutions).
'$in_some_world'([Condition|Conditions], [Solution|Solutions], List) :-
    (   List = [Solution|Rest], '$assume'(Condition)
    ;   List = Rest, Negation is Condition xor 1, '$assume'(Negation)
    ),
    '$in_some_world'(Conditions, Solutions, Rest).

% Tabled on the tabled route.
'$shared'(Goal) :- call(Goal).

'$foreign'(Number, Goal) :- '$call_foreign'(Number, Goal, Solutions), member(Goal, Solutions).

X = X.
X == Y :- X == Y.
X \== Y :- X \== Y.
X is Y :- X is Y.
X < Y :- X < Y.
X > Y :- X > Y.
X =< Y :- X =< Y.
X >= Y :- X >= Y.
X =:= Y :- X =:= Y.
X =\= Y :- X =\= Y.
var(X) :- var(X).
nonvar(X) :- nonvar(X).

repeat.
repeat :- repeat.

halt :- '$halt'(0).
halt(Status) :- '$halt'(Status).

'$call_body'(Body) :- '$level'(Level), '$site'(Site), '$control'(Body, Level, Site).

% Runs a body whose cuts go back to Level, and whose errors belong to Site.
'$control'(Body, Level, Site) :-
    '$set_site'(Site),
    '$checked_body'(Body, Level, Checked),
    '$run'(Checked, Site).

'$run'((A, B), Site) :- !, '$run'(A, Site), '$run'(B, Site).
'$run'('$then_cut'(A, B), Site) :- !, '$guarded'('$run'(A, Site)), '$run'(B, Site).
'$run'('$cut'(Level), _) :- !, '$cut'(Level).
'$run'((A ; B), Site) :- !, '$run_either'(A, B, Site).
'$run'((If -> Then), Site) :- !, '$run_either'((If -> Then), fail, Site).
'$run'((If *-> Then), Site) :- !, '$run_either'((If *-> Then), fail, Site).
'$run'(Goal, Site) :- '$set_site'(Site), call(Goal).

'$run_either'((If -> Then), Else, Site) :- !,
    '$set_site'(Site),
    ( If -> '$run'(Then, Site) ; '$run'(Else, Site) ).
'$run_either'((If *-> Then), Else, Site) :- !,
    '$set_site'(Site),
    ( If *-> '$run'(Then, Site) ; '$run'(Else, Site) ).
'$run_either'(A, B, Site) :- ( '$run'(A, Site) ; '$run'(B, Site) ).
