# Step through the solver: b is live around the loop, but c is not.
    read b
    a = 0
L1: c = a * 2
    if c > b goto L2
    a = a + 1
    goto L1
L2: print a
