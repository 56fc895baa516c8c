% Random items of lists, and the list predicates that few programs need.

% Calls that agree in their identifier, weights and values make the same choice.
select_weighted(Id, Weights, Values, Value, Rest) :-
    '$weighted_choice'(Id, Weights, Values, Heads, Key),
    '$select_numbered'(Values, 0, Position, Value, Rest),
    '$choice'(select_weighted, Position, Heads, Key).

select_weighted(Id, Pairs, Value, Rest) :-
    '$must_be'(list, Pairs, select_weighted/4),
    (   unzip(Pairs, Weights, Values)
    ->  select_weighted(Id, Weights, Values, Value, Rest)
    ;   throw(error(type_error('list of (Weight,Value)', Pairs), context(select_weighted/4, _)))
    ).

select_uniform(Id, Values, Value, Rest) :-
    '$must_be'(list, Values, select_uniform/4),
    length(Values, Length),
    Length > 0,
    Weight is 1.0 / Length,
    make_list(Length, Weight, Weights),
    select_weighted(Id, Weights, Values, Value, Rest).

sample_uniform1(Id, Values, Value) :- select_uniform(Id, Values, Value, _).

unzip([], [], []).
unzip([(X, Y)|Pairs], [X|Xs], [Y|Ys]) :- unzip(Pairs, Xs, Ys).

zip(Xs, Ys, Pairs) :- unzip(Pairs, Xs, Ys).

make_list(Length, X, List) :-
    ( Length =< 0 -> List = [] ; List = [X|Rest], Fewer is Length - 1, make_list(Fewer, X, Rest) ).

sub_list(List, Before, Length, After, Part) :-
    append(Front, Rest, List),
    length(Front, Before),
    append(Part, Back, Rest),
    length(Part, Length),
    length(Back, After).

proper_length(List, Length) :- is_list(List), length(List, Length).

selectchk(X, Xs, Y, Ys) :- select(X, Xs, Y, Changed), !, Ys = Changed.

enum_groups(Keys, Values, Key, Group) :-
    pairs_keys_values(Pairs, Keys, Values),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    member(Key-Group, Groups).

% An item is (Key, Value) or [Key|Value].
enum_groups(Items, Key, Group) :-
    maplist('$keyed', Items, Keys, Values),
    enum_groups(Keys, Values, Key, Group).

'$keyed'((Key, Value), Key, Value).
'$keyed'([Key|Value], Key, Value).

group_pairs_by_key([], []).
group_pairs_by_key([Key-Value|Pairs], [Key-[Value|Values]|Groups]) :-
    '$with_key'(Pairs, Key, Values, Rest),
    group_pairs_by_key(Rest, Groups).

'$with_key'(Pairs, Key, Values, Rest) :-
    (   Pairs = [Next-Value|More], Next == Key
    ->  Values = [Value|Others], '$with_key'(More, Key, Others, Rest)
    ;   Values = [], Rest = Pairs
    ).

transpose_pairs(Pairs, Transposed) :-
    pairs_keys_values(Pairs, Keys, Values),
    pairs_keys_values(Flipped, Values, Keys),
    keysort(Flipped, Transposed).

map_list_to_pairs(Goal, Values, Pairs) :-
    maplist(Goal, Values, Keys),
    pairs_keys_values(Pairs, Keys, Values).
