"""A referee's questions about a study, one to a module."""
