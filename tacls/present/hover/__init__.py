"""The hover."""
