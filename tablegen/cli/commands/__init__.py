"""A file for each command: its arguments, its help, and its call of the library."""
