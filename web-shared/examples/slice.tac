# Put the cursor on sum or on product, to see what its value depends on.
    read n
    sum = 0
    product = 1
L1: sum = sum + n
    product = product * n
    n = n - 1
    if n > 0 goto L1
    print sum
    print product
