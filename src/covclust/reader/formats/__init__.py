"""Bytes in, sheets of text cells out: delimited text, workbooks, Parquet, and archives of them."""
