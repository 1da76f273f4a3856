"""The one intermediate representation that all the languages lower to, and its meaning."""
