% The repair procedure after Definition 7: one stable model for each way to make its choices.
%
% Reads
%   tuple(Tuple)
%   disputed(Tuple,Lhs,Key,Rhs,Val)
% Derives
%   picked(Lhs,Key,Rhs,Val)   the value that the procedure chooses for a conflict
%   procedure_keeps(Tuple)    the tuple is in the procedure's result

% For each x in inc(X -> A), choose a value a such that xa occurs in D*, ...
_option(Lhs,Key,Rhs,Val) :- disputed(_,Lhs,Key,Rhs,Val).
1 { picked(Lhs,Key,Rhs,Val) : _option(Lhs,Key,Rhs,Val) } 1 :- _option(Lhs,Key,Rhs,_).

% ... and remove the tuples that have x and another value.
_removed(Tuple) :- disputed(Tuple,Lhs,Key,Rhs,Val), not picked(Lhs,Key,Rhs,Val).
procedure_keeps(Tuple) :- tuple(Tuple), not _removed(Tuple).
