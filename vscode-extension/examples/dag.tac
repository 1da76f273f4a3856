# Run "tacls: Show DAGs of Blocks", then press S to build the DAG step by step.
func formula(a, b, c, d)
    t1 = b - c
    t2 = a * t1
    t3 = a + t2
    t4 = b - c
    t5 = t4 * d
    x = t3 + t5
    return x
end
