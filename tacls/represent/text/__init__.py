"""Source text: lines, spans and edits."""
