0.5::heads(1).
0.6::heads(2).
two_heads :- heads(1), heads(2).

query(two_heads).
