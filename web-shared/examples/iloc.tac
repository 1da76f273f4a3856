// ILOC is read as it is. This adds the numbers from 1 to 10.
    loadI  0       => r1
    loadI  1       => r2
    loadI  10      => r3
L1: add    r1, r2  => r1
    addI   r2, 1   => r2
    cmp_LE r2, r3  => r4
    cbr    r4      -> L1, L2
L2: write  r1
