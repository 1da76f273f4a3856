# The dot product of two arrays, as a simple compiler writes it.
func dot(a, b, n)
    size = 2 * 4
    sum = 0
    i = 0
L1: if i >= n goto L2
    t1 = size * i
    t2 = a[t1]
    t3 = size * i
    t4 = b[t3]
    t5 = t2 * t4
    last = t5
    sum = sum + t5
    i = i + 1
    goto L1
L2: return sum
end
