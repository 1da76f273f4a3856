"""Gets diagnostics to the editor after each edit."""
