% The fewest rows whose deletion leaves a consistent table; one model per way. Use with fdasp solve.

{ deleted(Row) } :- row(Row).

% Chase the remaining rows in a world of their own. None may clash.
obeys(rest,Lhs,Rhs)       :- fd(Lhs,Rhs).
world(left(Row),rest)     :- row(Row).
given(left(Row),Attr,Val) :- cell(Row,Attr,Val), not deleted(Row).
:- clash(left(_)).

#minimize { 1,Row : deleted(Row) }.

#show.
#show deleted(Source,Line) : deleted(Row), source(Row,Source), line(Row,Line).
