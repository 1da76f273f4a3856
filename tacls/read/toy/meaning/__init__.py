"""C's types, constants and declarations."""
