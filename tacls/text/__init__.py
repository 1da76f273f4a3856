"""Source text: lines, spans, edits and files."""
