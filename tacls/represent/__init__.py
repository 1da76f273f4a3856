"""What a program is inside tacls: its text, its IR, its control-flow graph, and what it does when it runs."""
