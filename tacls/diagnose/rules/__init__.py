"""One rule a file, named for its code. A rule's docstring is its documentation, and the tests run the example in it."""
