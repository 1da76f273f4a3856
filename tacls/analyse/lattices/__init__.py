"""The lattices that the values of variables lie in, and the maps that give each variable such a value."""
