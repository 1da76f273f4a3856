"""How the points-to analysis follows a statement, with types and without."""
