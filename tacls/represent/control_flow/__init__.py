"""The shape of a function: its graph, dominators, loops and regions."""
