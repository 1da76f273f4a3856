# At L2, a + b is available. a * c is not, since one path changes c.
    read a
    read b
    read c
    x = a + b
    y = a * c
    if x > y goto L2
    c = c - 1
L2: u = a + b
    v = a * c
    print u, v
