% Maps as AA trees (Andersson, 1993): `t`, or t(Key, Value, Level, Left, Right).

empty_assoc(t).

get_assoc(Key, t(Here, Found, _, Left, Right), Value) :-
    (   Key == Here -> Value = Found
    ;   Key @< Here -> get_assoc(Key, Left, Value)
    ;   get_assoc(Key, Right, Value)
    ).

put_assoc(Key, Old, Value, New) :- '$put'(Old, Key, Value, Tree), New = Tree.

'$put'(t, Key, Value, t(Key, Value, 1, t, t)).
'$put'(t(K, V, Level, Left, Right), Key, Value, Tree) :-
    (   Key == K -> Grown = t(K, Value, Level, Left, Right)
    ;   Key @< K -> '$put'(Left, Key, Value, Child), Grown = t(K, V, Level, Child, Right)
    ;   '$put'(Right, Key, Value, Child), Grown = t(K, V, Level, Left, Child)
    ),
    '$skew'(Grown, Skewed),
    '$split'(Skewed, Tree).

'$skew'(t(K, V, Level, t(LK, LV, Level, A, B), C), Tree) :- !,
    Tree = t(LK, LV, Level, A, t(K, V, Level, B, C)).
'$skew'(Tree, Tree).

'$split'(t(K, V, Level, A, t(RK, RV, Level, B, C)), Tree) :- C = t(_, _, Level, _, _), !,
    Above is Level + 1,
    Tree = t(RK, RV, Above, t(K, V, Level, A, B), C).
'$split'(Tree, Tree).

list_to_assoc(Pairs, Tree) :-
    '$must_be'(list, Pairs, list_to_assoc/2),
    foldl('$put_pair', Pairs, t, Tree).

'$put_pair'(Key-Value, Old, New) :- '$put'(Old, Key, Value, New).

assoc_to_list(Tree, Pairs) :- '$in_order'(Tree, Pairs, []).
assoc_to_keys(Tree, Keys) :- assoc_to_list(Tree, Pairs), pairs_keys(Pairs, Keys).
assoc_to_values(Tree, Values) :- assoc_to_list(Tree, Pairs), pairs_values(Pairs, Values).
gen_assoc(Key, Tree, Value) :- assoc_to_list(Tree, Pairs), member(Key-Value, Pairs).

'$in_order'(t, Pairs, Pairs).
'$in_order'(t(Key, Value, _, Left, Right), Pairs, Tail) :-
    '$in_order'(Left, Pairs, [Key-Value|Rest]),
    '$in_order'(Right, Rest, Tail).
