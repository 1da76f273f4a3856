# w * h never changes in the loop.
    read w
    read h
    total = 0
    i = 0
L1: area = w * h
    margin = 2 + 3
    t = area + margin
    total = total + t
    i = i + 1
    if i < w goto L1
    print total
