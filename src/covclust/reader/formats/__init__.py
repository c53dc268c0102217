"""Bytes in, sheets of text cells out: delimited text, workbooks, data frames, and archives of them."""
