% error/N ends the run with a message.

error(A) :- '$user_error'([A]).
error(A, B) :- '$user_error'([A, B]).
error(A, B, C) :- '$user_error'([A, B, C]).
error(A, B, C, D) :- '$user_error'([A, B, C, D]).
error(A, B, C, D, E) :- '$user_error'([A, B, C, D, E]).
error(A, B, C, D, E, F) :- '$user_error'([A, B, C, D, E, F]).
error(A, B, C, D, E, F, G) :- '$user_error'([A, B, C, D, E, F, G]).
error(A, B, C, D, E, F, G, H) :- '$user_error'([A, B, C, D, E, F, G, H]).
error(A, B, C, D, E, F, G, H, I) :- '$user_error'([A, B, C, D, E, F, G, H, I]).
