# Quadruples are read as they are. This is Euclid's algorithm.
# inputs: m, n
100 (j=, n, 0, 105)
101 (%, m, n, r)
102 (=, n, _, m)
103 (=, r, _, n)
104 (j, _, _, 100)
105 (=, m, _, result)
