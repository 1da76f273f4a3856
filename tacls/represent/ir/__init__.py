"""The one intermediate representation that all three languages lower to, and its meaning."""
