% Algorithm 2's output in the place of D*. It stands in for tuples.lp in a claim that states `as_printed.`
%
% Reads
%   printed_tuple(Tuple)
%   has(Tuple,Attr,Val)
% Derives
%   tuple(Tuple)
%   value(Tuple,Attr,Val)

tuple(Tuple) :- printed_tuple(Tuple).

value(Tuple,Attr,Val) :- tuple(Tuple), has(Tuple,Attr,Val).
