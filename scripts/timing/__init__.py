"""The benchmark: its jobs, their peers, and the report."""
