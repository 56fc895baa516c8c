% All solutions of the goal are found before the cleanup runs, and only then given.

setup_call_cleanup(Setup, Goal, Cleanup) :-
    once(Setup),
    catch(findall(Goal, Goal, Solutions), Ball, (ignore(Cleanup), throw(Ball))),
    ignore(Cleanup),
    member(Goal, Solutions).

call_cleanup(Goal, Cleanup) :- setup_call_cleanup(true, Goal, Cleanup).
