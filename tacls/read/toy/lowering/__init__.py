"""From the pieces of a toy function to its instructions.

`statements` walks the pieces. It hands declarations to `scoping`, and adds instructions through `emitting`.
That lowers each of the `clauses` of a statement with `expressions`, which leaves `calls` to their own file, and
writes to variables and structs through `memory`.
"""
