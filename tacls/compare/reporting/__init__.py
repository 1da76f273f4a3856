"""A comparison as plain data, and in words."""
