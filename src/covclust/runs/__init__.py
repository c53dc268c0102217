"""A run of the workflow: its study, its lock, and what becomes of earlier results. It holds no analysis."""
