"""The server inside another program that has the only thread, as JavaScript has under WebAssembly."""
