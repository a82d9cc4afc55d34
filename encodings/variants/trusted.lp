% Repairs and cleanings that follow a trusted source. Beside majority, trust comes first.
%
% The rows of that source vote as under majority, at level 2. The source is a file, or a value in a column: `-c
% source_column=src -c trusted=aa`.
%
% Reads
%   choice(Lhs,Key,Rhs,Val)
%   conflict(Lhs,Key,Rhs)
%   key(Row,Lhs,Key)
%   cell(Row,Attr,Val)
%   source(Row,Source)
%   erased(Row,Attr)
% Derives
%   trusted_row(Row)   the row comes from the trusted source
%   warning(Cause,Subject)

% A row is trusted when its file has this name, spelt as you gave it, or when it has this name in this column.
#const trusted = "aa".
#const source_column = "src".

trusted_row(Row) :- source(Row,trusted).
trusted_row(Row) :- cell(Row,source_column,trusted).
warning("no row comes from this trusted source, so nothing is preferred",trusted) :- not trusted_row(_).

_trusted_vote(Row,Lhs,Key,Rhs,Val) :- conflict(Lhs,Key,Rhs), key(Row,Lhs,Key), cell(Row,Rhs,Val), trusted_row(Row).

#maximize { 1@2,Row,Lhs,Key,Rhs,_trusted : choice(Lhs,Key,Rhs,Val), _trusted_vote(Row,Lhs,Key,Rhs,Val) }.

% A cleaning erases as few trusted cells as it can, however many others that takes.
#minimize { 1@2,Row,Attr,_trusted : erased(Row,Attr), trusted_row(Row) }.
