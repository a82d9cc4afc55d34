% Repairs over parts differ when their choices do.

#project choice/4.
