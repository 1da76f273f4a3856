"""Changes the text of LLVM IR: fixes, renaming and formatting."""
