"""A file for each feature, or for a few that show the same thing. Each has a `register`, which `application` calls."""
