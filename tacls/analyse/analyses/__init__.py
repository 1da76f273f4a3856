"""One analysis a file, under the name that the textbooks use."""
