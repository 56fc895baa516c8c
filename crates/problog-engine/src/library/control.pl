% Control constructs as predicates, for call/N and for clauses that are not compiled.
% Where a body below repeats its head, the compiler expands it in place.

true.
fail :- fail.
false :- fail.
!.
(A, B) :- '$call_body'((A, B)).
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

halt :- '$halt'.
halt(_) :- '$halt'.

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
