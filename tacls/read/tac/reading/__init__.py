"""From lines of three-address code to functions."""
