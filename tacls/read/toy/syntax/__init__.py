"""From the text of toy to parsed pieces."""
