"""Arrays in, arrays out: dissimilarities, algorithms and scores. No files, dates or countries."""
