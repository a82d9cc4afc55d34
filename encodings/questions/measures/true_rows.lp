% The same under rules that change the truth values. Each row is a probe.

probe(Row,Attr,Val) :- cell(Row,Attr,Val).

#show share(True,All) : True = #count { Row : row(Row), truth(table,Row,true) }, All = #count { Row : row(Row) }.
