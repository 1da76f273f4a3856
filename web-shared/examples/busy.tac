# Both branches compute b - a, so it is very busy at the jump.
    read a
    read b
    if a > b goto L1
    x = b - a
    y = a * 2
    goto L2
L1: y = b - a
    x = b * 2
L2: print x, y
