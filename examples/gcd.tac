# inputs: m, n
# outputs: m
(1) if n == 0 goto (6)
(2) r = m % n
(3) m = n
(4) n = r
(5) goto (1)
