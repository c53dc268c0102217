"""A sheet in, series out: where the dates, the names and the numbers are."""
