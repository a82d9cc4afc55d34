% The table and its dependencies (Section 2), with each left side taken apart.
%
% ASP cannot take apart a tuple of unknown length. A left side of more than six attributes therefore needs
% one lhs/3 fact per attribute; fdasp writes them. Without them, error/2 is derived and nothing is chased.
%
% Reads
%   cell(Row,Attr,Val)       the table; a null is a missing cell
%   fd(Lhs,Rhs)              a dependency; Lhs is one attribute or a tuple of attributes
% Derives
%   row(Row)                 a row of the table
%   attribute(Attr)          an attribute; may also be given, for a column of nulls
%   lhs(Lhs,Position,Attr)   the attributes of a left side, from position 1; given, past six attributes
%   width(Lhs,Count)         the number of attributes of a left side
%   error(Cause,Subject)     the facts are not a valid instance

#defined cell/3.
#defined fd/2.

row(Row) :- cell(Row,_,_).
attribute(Attr) :- cell(_,Attr,_).

% Numbers, constants and strings sort before every tuple: such a left side is one attribute.
lhs(Attr,1,Attr) :- fd(Attr,_), Attr < (#inf,).

lhs(Lhs,1,A)                     :- fd(Lhs,_), Lhs = (A,).
lhs(Lhs,1,A; Lhs,2,B)            :- fd(Lhs,_), Lhs = (A,B).
lhs(Lhs,1,A; Lhs,2,B; Lhs,3,C)   :- fd(Lhs,_), Lhs = (A,B,C).
lhs(Lhs,1,A; Lhs,2,B; Lhs,3,C; Lhs,4,D)                   :- fd(Lhs,_), Lhs = (A,B,C,D).
lhs(Lhs,1,A; Lhs,2,B; Lhs,3,C; Lhs,4,D; Lhs,5,E)          :- fd(Lhs,_), Lhs = (A,B,C,D,E).
lhs(Lhs,1,A; Lhs,2,B; Lhs,3,C; Lhs,4,D; Lhs,5,E; Lhs,6,F) :- fd(Lhs,_), Lhs = (A,B,C,D,E,F).

width(Lhs,Count) :- lhs(Lhs,Count,_), not lhs(Lhs,Count+1,_).

% A longer left side, which sorts after every tuple of six, needs helper facts from 1 on, without a gap.
_taken_apart(Lhs) :- lhs(Lhs,1,_), Lhs < (#inf,#inf,#inf,#inf,#inf,#inf,#inf).
_taken_apart(Lhs) :- width(Lhs,Count), Count > 6, Count = #count { Position,Attr : lhs(Lhs,Position,Attr) }.
error("this left side needs one lhs(Lhs,Position,Attr) fact per attribute",Lhs) :- fd(Lhs,_), not _taken_apart(Lhs).
