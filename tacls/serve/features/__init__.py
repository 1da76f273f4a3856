"""One feature of LSP a file. Each has a `register`, which `application` calls."""
