"""Turns text into the IR, and edits of the IR back into text.

Each language has a folder, and `front_end` says what it must supply. The languages share `parsing` and `writing`.
"""
