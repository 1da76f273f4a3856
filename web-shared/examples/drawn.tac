# Copy a figure as blocks and arrows. Two arrows from one block need no condition.
B1: x = 1
    y = n
B2: z = x + y
B3: x = z * 2
B4: y = z - 1
B5: print x, y

B1 -> B2
B2 -> B3, B4
B3 -> B5
B4 -> B2, B5
