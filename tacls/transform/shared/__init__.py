"""Machinery that the rewrites share."""
