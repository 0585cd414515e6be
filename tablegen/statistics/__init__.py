"""A file for each test, with all that the product knows of it. Parts start with an underscore."""
