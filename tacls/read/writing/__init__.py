"""What the languages share for writing fixes, and for formatting."""
