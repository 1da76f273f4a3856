# Replace each ? with the variables that are live after the line. A right answer gets a tick.
# inputs: a, b
    c = a + b          # expect live-out: a, c
    i = 0              # expect live-out: ?
L1: b = c * 2          # expect live-out: ?
    c = b - a          # expect live-out: ?
    i = i + 1          # expect live-out: ?
    if i < 4 goto L1   # expect live-out: ?
    print c            # expect live-out: ?
