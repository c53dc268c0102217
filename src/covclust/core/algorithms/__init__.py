"""The clustering algorithms, one to a module."""
