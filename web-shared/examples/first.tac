# Rest the pointer on any line to see its sets.
    read n
    sum = 0
    i = 1
L1: t1 = i * i
    last = t1
    t2 = i * i
    sum = sum + t2
    sum = sum + t1
    i = i + 1
    if i <= n goto L1
    print sum
