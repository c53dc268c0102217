"""What the text of a cell means: a date, a number, or a word that headers use."""
