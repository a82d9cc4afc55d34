% The chase makes up no value, so a T-mapping may hold all that it derives.

never(box(Row,Attr,Val)) :- box(Row,Attr,Val), not constant(Attr,Val).
