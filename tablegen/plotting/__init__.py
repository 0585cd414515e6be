"""Plots. Only ``drawing`` loads matplotlib."""
