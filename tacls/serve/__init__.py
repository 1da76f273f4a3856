"""The language server. It is the only package that knows LSP.

`application` puts a `Server` together from its `features`, a `Transport` for its messages and `Workers` for its work.
"""
