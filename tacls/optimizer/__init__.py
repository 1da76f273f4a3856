"""Makes rewrites in the text: one for a quick fix, or all that apply for fix-all and `tacls opt`."""
