"""Changes a program without changing what it does. `rewrites` has one transformation a file."""
