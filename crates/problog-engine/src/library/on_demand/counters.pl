% Counters that backtracking leaves alone.

flag(Key, Old, New) :-
    '$must_be'(atomic, Key, flag/3),
    atom_concat('$flag ', Key, Name),
    catch(nb_getval(Name, Current), error(existence_error(_, _), _), Current = 0),
    Old = Current,
    ( atom(New) -> Value = New ; Value is New ),
    nb_setval(Name, Value).

gensym(Base, Atom) :-
    atom_concat('$gensym ', Base, Key),
    flag(Key, Last, Last + 1),
    Number is Last + 1,
    atom_concat(Base, Number, Atom).

seq(Number) :- flag('$seq', Last, Last + 1), Number is Last + 1.
