"""Loads, reactions and friction."""
