"""Printed tables against exact ones."""
