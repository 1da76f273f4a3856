"""Asks whether one program does what another does. `comparison.py` is the place to start."""
