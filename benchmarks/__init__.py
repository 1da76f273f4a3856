"""Measurements. docs/performance.md has their current results."""
