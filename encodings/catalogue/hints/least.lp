% μ* lies within every T-mapping: an invariant of the chase.

never(box(Row,Attr,Val)) :- box(Row,Attr,Val), row(Row), not maps(Row,Attr,Val).
