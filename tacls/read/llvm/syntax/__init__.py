"""Reads one statement of LLVM IR at a time, knowing nothing of the others."""
