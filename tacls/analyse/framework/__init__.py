"""What an analysis states, its equations, and what a solution gives."""
