"""Pseudo-code: the structured programs that textbooks and exam questions print.

`words` and `pieces` read one line. `nesting` finds the bodies of loops and branches. `actions` and `lowering` make
the instructions, and `spelling` writes fixes back.
"""
