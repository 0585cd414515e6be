"""Null distributions of whole-number indices: counting engines, error bounds and fitted curves."""
