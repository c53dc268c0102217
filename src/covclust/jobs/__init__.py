"""How a study becomes jobs, how a job is run, and what becomes of their files. It holds no analysis."""
