"""Register allocation by graph colouring."""
