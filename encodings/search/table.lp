% Guess a table and its dependencies within bounds.
%
% Reads
%   attribute(Attr)
%   slot(Row)                      a place for a row, from 1
%   needed(Row)                    that place is not left empty
%   domain(Attr,Val,Index)         the values of an attribute, from 1
%   possible_fd(Lhs,Rhs,Index)     every dependency over the attributes, from 1
%   most_fds(Count)                the bound on their number
%   fixed_schema                   the dependencies are given as facts
%   shard(Number,Count)            search this one, from 0, of so many shares of the sets of dependencies
% Derives
%   cell(Row,Attr,Val)
%   fd(Lhs,Rhs)
%   at_most(Count)                 the table has at most so many rows
%   row(Row)

#defined slot/1.
#defined needed/1.
#defined possible_fd/3.
#defined fixed_schema/0.

% Each cell has one value or is null, and a row has at least one value.
{ cell(Row,Attr,Val) : domain(Attr,Val,_) } 1 :- slot(Row), attribute(Attr).
row(Row) :- needed(Row).
:- needed(Row), not cell(Row,_,_).

% The places left empty come first (row_order.lp).
_slots(Count) :- Count = #count { Row : slot(Row) }.
at_most(Count) :- _slots(All), Count = 0..All, not cell(All-Count,_,_).

{ fd(Lhs,Rhs) : possible_fd(Lhs,Rhs,_) } Count :- most_fds(Count), not fixed_schema.

% The sum of the dependencies' indexes, modulo the number of shares, tells the share.
_residue(0,0).
_residue(Index,Sum) :- _residue(Index-1,Sum), possible_fd(Lhs,Rhs,Index), not fd(Lhs,Rhs).
_residue(Index,(Sum+Index)\Count) :- _residue(Index-1,Sum), possible_fd(Lhs,Rhs,Index), fd(Lhs,Rhs), shard(_,Count).
:- _residue(Index,Sum), not possible_fd(_,_,Index+1), not shard(Sum,_).
