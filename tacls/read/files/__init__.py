"""Reading and saving files, in whatever encoding they have."""
