"""Code actions, as titles and text edits."""
