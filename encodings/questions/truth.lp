% The truth value of the probe t.

#show truth(Value) : truth(table,t,Value).
