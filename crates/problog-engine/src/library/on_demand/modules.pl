% There is one name space, so the name of a standard module adds nothing to a goal.

Module:Goal :-
    (   atom(Module),
        memberchk(Module, [user, system, lists, apply, pairs, ordsets, assoc, aggregate, problog])
    ->  call(Goal)
    ;   current_prolog_flag(unknown, error),
        throw(error(existence_error(procedure, (:)/2), _))
    ).
