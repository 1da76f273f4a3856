"""Works out facts about a function.

`analyses` has one a file, and `catalog` names those that users can ask for. `queries` puts their results to use.
"""
