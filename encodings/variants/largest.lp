% Repairs of maximum cardinality.
%
% It counts tuples of D*, at level 0. There each value of a conflict has been combined with every row, so this decides
% only where conflicts interact, and does not follow the majority.
%
% Reads
%   keep(Tuple)

% The last term keeps these weights apart from those of another preference about the same tuple.
#maximize { 1,Tuple,_largest : keep(Tuple) }.
