"""The call graph, a summary of what each function does, and the flow that rules and rewrites get from them."""
