"""Running clingo: worker processes, terms and facts, the AST, and ground programs split into components."""
