"""Makes many rewrites in the text, until none is left."""
