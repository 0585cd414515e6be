"""A file for each design: its sizes, its words, its outcomes and its data."""
