"""Quotes in; screened increments out, for studies and the command alike."""
