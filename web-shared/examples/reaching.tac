# Which assignments to x can reach the print?
d1: read n
d2: x = 1
L1: if n < 10 goto L2
d3: x = n / 2
L2:
d4: n = n - x
    if n > 0 goto L1
    print x
