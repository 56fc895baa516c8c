% Looking at the program.

% A clause with its label, which is 1.0 if it has none. It holds in every world.
clause(Head, Body, Probability) :-
    '$some_head'(Head),
    '$clause'(Head, Stored, _),
    '$with_label'(Stored, Body, Label),
    (   Label == none -> Probability = 1.0
    ;   ground(Label) -> Probability is float(Label)
    ;   Probability = Label
    ).

'$with_label'(Stored, Body, Label) :-
    (   var(Stored) -> Body = call(Stored), Label = none
    ;   Stored = '$fact'(Table, Row) -> Body = true, '$fact_probability'(Table, Row, Label)
    ;   '$labelled'(Stored, Written, '$choice'(_, Position, Heads, _))
    ->  Body = Written, nth0(Position, Heads, '::'(Label, _))
    ;   Body = Stored, Label = none
    ).

predicate_property(Head, Property) :-
    '$some_head'(Head),
    '$predicate_kind'(Head, Kind),
    '$property'(Kind, Head, Property).

'$property'(library, _, Property) :- member(Property, [defined, visible, built_in, static]).
'$property'(user, _, Property) :- member(Property, [defined, visible, dynamic]).
'$property'(user, Head, number_of_clauses(Count)) :-
    functor(Head, Name, Arity),
    functor(General, Name, Arity),
    aggregate_all(count, '$clause'(General, _, _), Count).

listing(Which) :-
    ( Which = _/_ -> Indicator = Which ; Indicator = Which/_ ),
    forall(current_predicate(Indicator), ('$general_head'(Indicator, Head), '$list'(Head), nl)).

% An annotated disjunction is listed whole, once.
'$list'(Head) :-
    forall(('$clause'(Head, Stored, _), '$listed'(Head, Stored, Clause)), portray_clause(Clause)).

'$listed'(Head, Stored, (Written :- Body)) :-
    (   nonvar(Stored), '$labelled'(Stored, Body, '$choice'(_, Position, Heads, _))
    ->  functor(Head, Name, Arity),
        once((nth0(First, Heads, '::'(_, Other)), functor(Other, Name, Arity))),
        First =:= Position,
        '$disjunction'(Heads, Written)
    ;   '$with_label'(Stored, Body, Label),
        ( Label == none -> Written = Head ; Written = '::'(Label, Head) )
    ).

'$disjunction'([Head|Heads], Whole) :-
    ( Heads == [] -> Whole = Head ; Whole = (Head ; Rest), '$disjunction'(Heads, Rest) ).

portray_clause(Clause) :- \+ \+ ( numbervars(Clause, 0, _), '$portray'(Clause), write('.\n') ).

'$portray'((Head :- true)) :- !, '$portray_term'(Head).
'$portray'((Head :- Body)) :- !, '$portray_term'(Head), write(' :-'), '$portray_body'(Body).
'$portray'(Fact) :- '$portray_term'(Fact).

'$portray_body'((First, Rest)) :- !, '$portray_body'(First), write(','), '$portray_body'(Rest).
'$portray_body'(Goal) :-
    write('\n    '),
    (   Goal =.. [Name, _, _], memberchk(Name, [(;), (->), (*->), (:-), (::)])
    ->  write('('), '$portray_term'(Goal), write(')')
    ;   '$portray_term'(Goal)
    ).

'$portray_term'(Term) :- write_term(Term, [quoted(true), numbervars(true), spacing(next_argument)]).
