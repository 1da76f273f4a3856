"""Finds what LLVM's parser and verifier would refuse, and says why."""
