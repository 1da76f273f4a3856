# Pseudo-code is read as it is printed, and the tables use its labels.
# inputs: n
[p := 1]1;
[k := n]2;
while [k > 0]3 do (
    [p := p * 2]4;
    [k := k - 1]5
);
[write p]6
