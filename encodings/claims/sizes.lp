% The quantities in the size bound of Section 4.4.
%
% Reads
%   name(Thing,Tuple)
%   fd(Lhs,Rhs)
%   printed_conflict(Lhs,Key,Rhs)
%   implies(World,Lhs,Key,Rhs,Val)
% Derives
%   table_size(Count)       |D|
%   delta(Count)            δ: the most values that a left-hand value of inc(FD) has, and 1 without conflicts
%   growth(Base,Power)      Base to the power |FD|, for δ and δ+1; absent past 100,000, which keeps within 32 bits

table_size(Count) :- Count = #count { Tuple : name(row(_),Tuple) }.

% N(x), and its maximum.
_variety(Count) :- printed_conflict(Lhs,Key,Rhs), Count = #count { Val : implies(table,Lhs,Key,Rhs,Val) }.
delta(Most) :- Most = #max { 1; Count : _variety(Count) }.

% Multiply once for each dependency.
_fd_count(Count) :- Count = #count { Lhs,Rhs : fd(Lhs,Rhs) }.
_power((Delta;Delta+1),0,1) :- delta(Delta).
_power(Base,Step+1,Power*Base) :- _power(Base,Step,Power), _fd_count(Count), Step < Count, Power*Base <= 100000.
growth(Base,Power) :- _power(Base,Count,Power), _fd_count(Count).
