"""The toy language: a subset of C."""
