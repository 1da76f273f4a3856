"""Results as data, tables, graphs and Markdown. Users' text stays text in every format."""
