% inc(FD) (Section 4.1) and consistency (Definition 4).
%
% Reads
%   box(Row,Attr,Val)
%   row(Row)
%   implies(World,Lhs,Key,Rhs,Val)
% Derives
%   conflict(Lhs,Key,Rhs)    Key is in inc(Lhs -> Rhs)
%   clash(Row)               the row's box is potentially false, in whichever world the row is
%   inconsistent             the table is not consistent

% A left-hand value with two right-hand values.
conflict(Lhs,Key,Rhs) :- implies(table,Lhs,Key,Rhs,_), #count { Val : implies(table,Lhs,Key,Rhs,Val) } >= 2.

% Two values of one attribute share an identifier, against the partition constraint (Definition 1).
clash(Row) :- box(Row,Attr,_), #count { Val : box(Row,Attr,Val) } >= 2.

% Every model then breaks that constraint, since μ* does (Lemma 1).
inconsistent :- row(Row), clash(Row).
inconsistent :- conflict(_,_,_).
