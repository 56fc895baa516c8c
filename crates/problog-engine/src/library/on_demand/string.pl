% ProbLog 2's library(string). Texts come out as atoms.

concat(Parts, Text) :- join('', Parts, Text).
lst2str(Parts, Text) :- join('', Parts, Text).

join(Separator, Parts, Text) :-
    '$must_be'(list, Parts, join/3),
    maplist('$as_text', Parts, Texts),
    atomic_list_concat(Texts, Separator, Joined),
    Text = Joined.

'$as_text'(Part, Text) :- ( compound(Part) -> format(atom(Text), '~w', [Part]) ; Text = Part ).

str2lst(Text, Characters) :- atom_chars(Text, Characters).

str2int(Text, Integer) :-
    (   atom_string(Text, String), number_string(Number, String), integer(Number)
    ->  Integer = Number
    ;   throw(error(type_error(integer, Text), context(str2int/2, _)))
    ).
