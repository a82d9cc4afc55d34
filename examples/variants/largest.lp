% Repairs of maximum cardinality. Use with --rules.

#maximize { 1,Tuple : keep(Tuple) }.
