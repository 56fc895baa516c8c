% Clauses, records, operators, flags and files.

% A probabilistic fact is a clause of just those worlds in which it holds.
clause(Head, Body) :- '$some_head'(Head), '$clause'(Head, Stored, _), '$as_written'(Stored, Body).

% An unbound head ranges over the program's predicates.
'$some_head'(Head) :-
    ( var(Head) -> current_predicate(Name/Arity), functor(Head, Name, Arity) ; true ).

'$as_written'(Stored, Body) :- var(Stored), !, Body = call(Stored).
'$as_written'('$fact'(Table, Row), Body) :- !, Body = true, '$fact'(Table, Row).
'$as_written'(Stored, Body) :- '$labelled'(Stored, Written, Choice), !,
    Body = Written,
    call(Choice).
'$as_written'(Body, Body).

'$labelled'('$choice'(A, B, C, D), true, '$choice'(A, B, C, D)).
'$labelled'((Body, Last), Body, Last) :- nonvar(Last), Last = '$choice'(_, _, _, _).

retract(Clause) :-
    ( nonvar(Clause), Clause = (Head :- Body) -> true ; Head = Clause, Body = true ),
    '$clause'(Head, Stored, Serial),
    '$as_written'(Stored, Body),
    '$erase_clause'(Head, Serial).

retractall(Head) :-
    '$declare'(Head),
    ( '$clause'(Head, _, Serial), '$erase_clause'(Head, Serial), fail ; true ).

abolish(Indicator) :- '$general_head'(Indicator, Head), retractall(Head).

'$general_head'(Indicator, _) :- var(Indicator), !, throw(error(instantiation_error, _)).
'$general_head'(Name/Arity, Head) :- !, functor(Head, Name, Arity).
'$general_head'(Name//Arity, Head) :- !, Full is Arity + 2, functor(Head, Name, Full).
'$general_head'(Other, _) :- throw(error(type_error(predicate_indicator, Other), _)).

% Any predicate can be changed and scattered, so these only make it exist.
dynamic(Indicators) :-
    forall('$one_of'(Indicators, Indicator), ('$general_head'(Indicator, Head), '$declare'(Head))).
discontiguous(Indicators) :- dynamic(Indicators).
multifile(Indicators) :- dynamic(Indicators).

% An item of a list or of a conjunction.
'$one_of'(Term, Item) :- var(Term), !, Item = Term.
'$one_of'([], _) :- !, fail.
'$one_of'([First|Rest], Item) :- !, ( '$one_of'(First, Item) ; '$one_of'(Rest, Item) ).
'$one_of'((First, Rest), Item) :- !, ( '$one_of'(First, Item) ; '$one_of'(Rest, Item) ).
'$one_of'(Item, Item).

current_predicate(Name/Arity) :- '$user_predicates'(Name, All), member(Name/Arity, All).

recorda(Key, Term) :- recorda(Key, Term, _).
recordz(Key, Term) :- recordz(Key, Term, _).
recorded(Key, Term) :- recorded(Key, Term, _).
instance(Reference, Term) :- '$record_at'(Reference, _, Term).

recorded(Key, Term, Reference) :- nonvar(Reference), !, '$record_at'(Reference, Key, Term).
recorded(Key, Term, '$record'(Key, Serial)) :-
    ( var(Key) -> '$record_keys'(Keys), member(Key, Keys) ; true ),
    '$newest_record'(Newest),
    '$recorded_after'(Key, Term, start, Newest, Serial).

'$recorded_after'(Key, Term, After, Newest, Serial) :-
    '$next_record'(Key, Term, After, Next, Found),
    Next =< Newest,
    ( Term = Found, Serial = Next ; '$recorded_after'(Key, Term, Next, Newest, Serial) ).

op(Priority, Kind, Names) :- forall('$one_of'(Names, Name), '$op'(Priority, Kind, Name)).
current_op(Priority, Kind, Name) :- '$operators'(All), member(op(Priority, Kind, Name), All).

current_prolog_flag(unknown, Value) :- '$flags'(Value, _).
current_prolog_flag(double_quotes, Value) :- '$flags'(_, Value).
current_prolog_flag(bounded, false).
unknown(Value) :- set_prolog_flag(unknown, Value).
begin_lpad :- '$set_lpad'(true).
end_lpad :- '$set_lpad'(false).

% There is one name space, so a module only contributes its operators.
module(_, Exports) :- forall(member(op(Priority, Kind, Names), Exports), op(Priority, Kind, Names)).
style_check(_).

% The command line replaces this.
cmd_args([]).

% A directive that only consults is run by the loader. These serve running goals.
[File|Files] :- consult([File|Files]).
ensure_loaded(Files) :- consult(Files).
use_module(Files) :- consult(Files).
use_module(Files, _) :- consult(Files).
initialization(Goal) :- ignore(Goal).
consult(Files) :- forall(('$one_of'(Files, File), '$open_source'(File, Open)), '$load'(Open)).

'$load'(Open) :-
    repeat,
    ( '$read_source'(Open, Clause) -> '$load_clause'(Clause), fail ; ! ).

'$load_clause'(Clause) :- var(Clause), !, assertz(Clause).
'$load_clause'((:- Goal)) :- !, ignore(Goal).
'$load_clause'((?- Goal)) :- !, ignore(Goal).
'$load_clause'((Head --> Body)) :- !, '$dcg_rule'((Head --> Body), Clause), assertz(Clause).
'$load_clause'(Clause) :- assertz(Clause).
