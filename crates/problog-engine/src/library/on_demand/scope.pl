% More ways to prove Scope:Goal. These clauses join those of the program.

Scopes:Goal :- is_list(Scopes), member(Scope, Scopes), Scope:Goal.
Scope:Goal :- nonvar(Goal), Goal = (First, Second), Scope:First, Scope:Second.

% What holds outside all scopes holds in each.
Scope:Goal :- nonvar(Scope), callable(Goal), Goal \= (_, _), try_call(Goal).
