"""Each writer turns a `Program` into the text of one language. It makes some choices of spelling at random."""
