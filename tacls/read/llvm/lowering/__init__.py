"""Turns the statements of an LLVM function into the IR."""
