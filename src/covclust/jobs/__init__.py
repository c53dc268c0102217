"""What the Snakefile needs to turn a study into jobs. Light to import, and free of analysis."""
