% The combinations of tuples that a block of a join ranges over: one tuple of D* for each table in its FROM.
%
% A query is a union of blocks, numbered from 1. A column is "table.column" in cell/3, and has a name in each block.
% The equalities between tables only serve as an index here. joins/conditions.lp tests them with the rest.
%
% Reads
%   table_column(Table,Attr)                 the attribute is a column of this table
%   join_table(Block,Position,Table)         the block's FROM, from position 1
%   join_column(Block,Name,Position,Attr)    the block's name for an attribute of the table at this position
%   join_where(Block,Condition)              a condition as in selection.lp, over those names; all of them must hold
%   value(Tuple,Attr,Val)
%   compares_as(Attr,Val,Key)
% Derives
%   combination(Combination,Block)           it meets the block's equalities between tables
%   combines(Combination,Position,Tuple)     its tuple for this position
%   combined_value(Combination,Name,Attr,Val)    its value for a column that the block names

#defined table_column/2.
#defined join_table/3.
#defined join_column/4.
#defined join_where/2.

_of_table(Tuple,Table) :- table_column(Table,Attr), value(Tuple,Attr,_).

% The links of a position, numbered: each says that one of its columns equals a column of an earlier position.
_equated(Block,Name,Other; Block,Other,Name) :- join_where(Block,compare(Name,eq,column(Other))).
_linking_back(Block,Position,(Attr,Earlier,Its)) :-
    _equated(Block,Name,Other), join_column(Block,Name,Position,Attr), join_column(Block,Other,Earlier,Its),
    Earlier < Position.
_nth_link(Block,Position,Count,Link) :-
    _linking_back(Block,Position,Link), Count = #count { Other : _linking_back(Block,Position,Other), Other <= Link }.

% Link by link, what a tuple offers to a position, and what the tuples before that position seek there.
_offering(Block,Position,0,(),Tuple) :- join_table(Block,Position,Table), _of_table(Tuple,Table).
_offering(Block,Position,Count+1,(Keys,Key),Tuple) :-
    _offering(Block,Position,Count,Keys,Tuple), _nth_link(Block,Position,Count+1,(Attr,_,_)),
    value(Tuple,Attr,Val), compares_as(Attr,Val,Key).

_asking(Block,Position+1,0,(),Begun) :- _begun(Block,Position,Begun), join_table(Block,Position+1,_).
_asking(Block,Position,Count+1,(Keys,Key),Begun) :-
    _asking(Block,Position,Count,Keys,Begun), _nth_link(Block,Position,Count+1,(_,Earlier,Attr)),
    _takes(Begun,Earlier,Tuple), value(Tuple,Attr,Val), compares_as(Attr,Val,Key).

% Go through the positions in order. A combination is named by its block and its tuples.
_begun(Block,0,Block) :- join_table(Block,1,_).
_begun(Block,Position,(Begun,Tuple)) :-
    _asking(Block,Position,Count,Keys,Begun), _offering(Block,Position,Count,Keys,Tuple),
    not _nth_link(Block,Position,Count+1,_).
_takes((Begun,Tuple),Position,Tuple) :- _begun(_,Position,(Begun,Tuple)).
_takes((Begun,Tuple),Earlier,Other)  :- _begun(_,_,(Begun,Tuple)), _takes(Begun,Earlier,Other).

combination(Combination,Block) :- _begun(Block,Position,Combination), not join_table(Block,Position+1,_).
combines(Combination,Position,Tuple) :- combination(Combination,_), _takes(Combination,Position,Tuple).
combined_value(Combination,Name,Attr,Val) :-
    combination(Combination,Block), join_column(Block,Name,Position,Attr), combines(Combination,Position,Tuple),
    value(Tuple,Attr,Val).
