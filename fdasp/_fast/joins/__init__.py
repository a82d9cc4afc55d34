"""A join before grounding: SQLite finds the matches, and clingo sees only those that a repair may lack."""
