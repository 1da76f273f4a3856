# Hover over any line. On a squiggle, open the light bulb.
func dot(a, b, n)
    base = 6 * 7
    sum = base
    i = 0
L1: if i >= n goto L2
    t1 = 4 * i
    t2 = a[t1]
    t3 = 4 * i
    t4 = b[t3]
    t5 = t2 * t4
    last = t5
    sum = sum + t5
    i = i + 1
    goto L1
L2: return sum
end
