"""The markets sheet, and the matching of headers to it."""
