% cplint's sampling. The variables of a goal are existential.

mc.
set_mc(_, _).

mc_prob(Goal, P) :- '$estimate'(monte_carlo(0.01, 1000), Goal, result(P, _, _, _, ok)).

% Any interval is at most 1 wide, so there is one batch.
mc_sample(Goal, Samples, P) :- '$estimate'(monte_carlo(1, Samples), Goal, result(P, _, _, _, ok)).
