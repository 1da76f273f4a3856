# z is 5 on both paths, but the meet loses that. w stays constant.
    read c
    w = 4
    if c > 0 goto L1
    x = 2
    y = 3
    goto L2
L1: x = 3
    y = 2
L2: z = x + y
    v = w * w
    print z, v
