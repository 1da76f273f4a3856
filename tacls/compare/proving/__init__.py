"""Turns both programs into formulas for z3, which is optional. Only `prover.py` is imported from outside.

What a formula cannot say exactly, such as a float, is never approximated. The path is given up instead, and nothing
is proved unless z3 shows that no run takes it.
"""
