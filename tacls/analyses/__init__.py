"""One analysis a file. `catalog` names those that users can ask for."""
