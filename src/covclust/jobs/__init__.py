"""What each job depends on, and how it calls its stage. It holds no analysis."""
