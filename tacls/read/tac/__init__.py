"""Three-address code, in the notations that courses use."""
