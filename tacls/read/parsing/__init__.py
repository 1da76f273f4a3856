"""What the languages share for reading text."""
