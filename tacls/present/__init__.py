"""Shows results: as data, tables, graphs, hovers, and the places of names. Users' text stays text in every format."""
