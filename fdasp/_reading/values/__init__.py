"""How values are spelt: numbers, dates, typed values, and spellings that fold together."""
