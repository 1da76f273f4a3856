# In the view of DAGs, Step builds this block's DAG one statement at a time.
func formula(a, b, c, d)
    t1 = b - c
    t2 = a * t1
    t3 = a + t2
    t4 = b - c
    t5 = t4 * d
    x = t3 + t5
    return x
end
