"""The text form of LLVM IR, from LLVM 3 on."""
