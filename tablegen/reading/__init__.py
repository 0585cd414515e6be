"""Users' files: bytes, then text, then cells, then samples or classes."""
