% The text predicates that can have several solutions, and capturing output.

atom_concat(Front, Back, Whole) :-
    (   var(Front), var(Back)
    ->  '$must_be'(atomic, Whole, atom_concat/3), sub_atom(Whole, 0, _, _, Front)
    ;   true
    ),
    '$concat'(atom, Front, Back, Whole).

string_concat(Front, Back, Whole) :-
    (   var(Front), var(Back)
    ->  '$must_be'(atomic, Whole, string_concat/3), sub_string(Whole, 0, _, _, Front)
    ;   true
    ),
    '$concat'(string, Front, Back, Whole).

sub_atom(Text, Before, Length, After, Part) :- '$part'(atom, Text, Before, Length, After, Part).
sub_string(Text, Before, Length, After, Part) :- '$part'(string, Text, Before, Length, After, Part).

'$part'(Form, Text, Before, Length, After, Part) :-
    '$measure'(Form, Text, Before, Length, After, Part, Size),
    (   nonvar(Part), var(Before), var(After)
    ->  '$occurrences'(Text, Part, Positions),
        member(Before, Positions),
        After is Size - Before - Length
    ;   (   nonvar(Length) -> Room is Size - Length, '$divide'(Room, Before, After)
        ;   nonvar(After) -> Room is Size - After, '$divide'(Room, Before, Length)
        ;   '$divide'(Size, Before, Room), '$divide'(Room, Length, After)
        ),
        '$slice'(Form, Text, Size, Before, Length, Part)
    ).

% Left + Right = Sum, in natural numbers.
'$divide'(Sum, Left, Right) :-
    ( nonvar(Right) -> Left is Sum - Right ; true ),
    between(0, Sum, Left),
    Right is Sum - Left.

char_type(Char, Type) :- '$classify'(chars, Char, Type).
code_type(Code, Type) :- '$classify'(codes, Code, Type).

'$classify'(Form, Character, Type) :-
    ( var(Character) -> '$candidates'(Form, Type, All), member(Character, All) ; true ),
    '$character_type'(Form, Character, Type).

with_output_to(Sink, Goal) :-
    '$begin_capture'(Sink),
    (   catch(Goal, Ball, true)
    ->  ( var(Ball) -> '$end_capture'(Sink) ; '$drop_capture', throw(Ball) )
    ;   '$drop_capture', fail
    ).
