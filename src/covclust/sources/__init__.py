"""A file, a URL, Yahoo Finance or the demo generator in; dated series out."""
