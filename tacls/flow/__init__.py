"""The structure of a function: its graph, dominators, loops and regions, and what its instructions touch."""
