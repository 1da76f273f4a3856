"""One diagnostic a file. A rule's docstring is its documentation, and the tests run the example in it."""
