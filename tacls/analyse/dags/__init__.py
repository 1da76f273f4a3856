"""The DAG of a basic block, and the code that it gives back."""
