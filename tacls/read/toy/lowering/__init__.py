"""From the pieces of a toy function to its instructions."""
