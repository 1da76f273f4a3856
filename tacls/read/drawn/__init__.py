"""A flow graph that is copied from a figure: typed as blocks and arrows, or written in DOT or Mermaid.

`typed`, `dot` and `mermaid` each turn a text into a `Figure`, and `lowering` turns that into the IR.
"""
