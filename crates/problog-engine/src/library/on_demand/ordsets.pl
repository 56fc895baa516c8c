% Sets as lists in the standard order. Sorting two runs that are in order merges them.

list_to_ord_set(List, Set) :- sort(List, Set).
is_ordset(Set) :- is_list(Set), sort(Set, Sorted), Sorted == Set.
ord_empty([]).

ord_memberchk(X, [Y|Ys]) :- ( X == Y -> true ; X @> Y, ord_memberchk(X, Ys) ).
ord_add_element(Set, X, Larger) :- sort([X|Set], Larger).
ord_insert(Set, X, Larger) :- sort([X|Set], Larger).
ord_del_element(Set, X, Smaller) :- ord_subtract(Set, [X], Smaller).

ord_union(Sets, Union) :- append(Sets, All), sort(All, Union).
ord_union(Left, Right, Union) :- append(Left, Right, All), sort(All, Union).
ord_subtract(Left, Right, Own) :- '$ord_split'(Left, Right, _, Found), Own = Found.
ord_intersection(Left, Right, Both) :- '$ord_split'(Left, Right, Found, _), Both = Found.
ord_subset(Left, Right) :- ord_subtract(Left, Right, []).
ord_disjoint(Left, Right) :- ord_intersection(Left, Right, []).
ord_intersect(Left, Right) :- ord_intersection(Left, Right, [_|_]).

% The items of the first set that are in the second, and those that are not.
'$ord_split'([], _, [], []).
'$ord_split'([X|Xs], Set, Both, Own) :-
    (   Set = [Y|Ys], X @> Y -> '$ord_split'([X|Xs], Ys, Both, Own)
    ;   Set = [Y|Ys], X == Y -> Both = [X|Rest], '$ord_split'(Xs, Ys, Rest, Own)
    ;   Own = [X|Rest], '$ord_split'(Xs, Set, Both, Rest)
    ).
