"""The text form of LLVM IR, from LLVM 3 on."""

from tacls.read.llvm.program import parse

__all__ = ["parse"]
