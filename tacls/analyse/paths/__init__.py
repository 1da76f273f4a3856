"""Follows the paths of a C program, to find where it uses a pointer wrongly or loses one.

A function runs on `values` that may be unknown, in a `state`. The `walk` takes it through its blocks, its loops and the
small functions that it calls, and `steps` and `library_calls` say what each instruction does. Where paths join, so do
their states, as in any dataflow analysis. But `runs` keeps apart the paths that some input is known to take.
The `log` says which faults that has shown, and `whole_file` which functions are walked, and when again.
"""
