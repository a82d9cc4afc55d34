"""Tables with nulls that violate their functional dependencies, in Answer Set Programming."""
