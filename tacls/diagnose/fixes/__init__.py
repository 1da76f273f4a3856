"""What a diagnostic offers: its quick fixes, and its part in fix-all."""
