"""Which cells the loads and stores touch, what those cells hold, and whether an index lies inside its array."""
