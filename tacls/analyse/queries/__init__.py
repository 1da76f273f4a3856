"""Questions that rules, rewrites and hovers ask about a function. The analyses give the answers."""
