"""Studies side by side: for the terminal, as a page and as tables."""
