"""One transformation a file. Each is headed by an example, which the tests run."""
