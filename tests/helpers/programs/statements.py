"""The statements of a random program. An expression is one too, and a string is a line to copy as it is."""

from collections import namedtuple

Declare = namedtuple("Declare", "variable value")  # the value may be None. An array gets it in some of its cells
Assign = namedtuple("Assign", "place value")
Print = namedtuple("Print", "value")
If = namedtuple("If", "test then otherwise", defaults=[None])
Loop = namedtuple("Loop", "form counter bound step body")  # "for" and "while" test first, "do" and "goto" last
Block = namedtuple("Block", "body head", defaults=[""])  # the head is such as "switch (x)"
Label = namedtuple("Label", "name")
Jump = namedtuple("Jump", "word operand", defaults=[None])  # goto, break, continue, return or exit

Function = namedtuple("Function", "name result params body")
Program = namedtuple("Program", "globals functions main")
