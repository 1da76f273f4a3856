"""C's preprocessor, as gcc has it. `scan.py` runs the steps."""
