"""A whole appendix: spec → tables → sections with their instructions."""
