# In the view of register allocation, try this with 3 registers.
func power(x, n)
    r = 1
    i = 0
L1: if i >= n goto L2
    t = r * x
    r = t
    i = i + 1
    goto L1
L2: s = r + x
    return s
end
