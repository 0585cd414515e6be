"""Null laws of whole-number scores: counting engines, error bounds and fitted curves."""
