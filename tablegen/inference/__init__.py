"""Tests, estimates and intervals from data."""
