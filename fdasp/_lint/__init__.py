"""Checks of a user's rules: mistakes that clingo accepts, and integers that would wrap at 32 bits."""
