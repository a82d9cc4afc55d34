% Repairs of maximum cardinality.
%
% Reads
%   keep(Tuple)

% The last term keeps these weights apart from those of another preference about the same tuple.
#maximize { 1,Tuple,_largest : keep(Tuple) }.
