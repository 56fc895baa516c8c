op(200, xfy, a). op(700, fy, b). op(100, yf, c). op(0, yfx, -). op(1100, xfx, '|').
b b x a y c c :- \+ (p, q ; r -> s | t), - 1 = -(1), - (-), 2 ** -X, [a :- b|T], {x, y}.
