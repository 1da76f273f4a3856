"""Measurements. Their current results are in docs: performance.md, accuracy.md, scale.md and llvm-checks.md."""
