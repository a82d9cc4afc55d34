% The share of inconsistent tuples, in D and in D*, as share(Table,Inconsistent,All). Use with fdasp solve.

% A tuple of D* has the same closure as the row that it comes from.
share("D",Bad,All)  :- Bad = #count { Row : row(Row), clash(Row) }, All = #count { Row : row(Row) }.
share("D*",Bad,All) :- Bad = #count { Tuple : member(Tuple,Row), clash(Row) }, All = #count { Tuple : tuple(Tuple) }.

#show share/3.
