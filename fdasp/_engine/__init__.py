"""The driver: it writes facts, splits the work, calls clingo and decodes what comes back."""
