% The tuples, and the pairs of tuples, that violate a denial constraint.

#show denied(Tuple) : denied_tuple(Tuple).
#show denied(Tuple,Other) : denied_pair(Tuple,Other), Tuple < Other.
