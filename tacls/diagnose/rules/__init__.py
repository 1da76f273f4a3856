"""A rule that has a check of its own has a file, named for its code. The others are together by subject.

A rule's docstring is its documentation, and the tests run the example in it.
"""
