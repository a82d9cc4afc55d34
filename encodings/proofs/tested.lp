% The columns that some WHERE tests, in place of the stock rules for tested/1, which look inside it.
%
% Reads
%   stated(Fact)
% Derives
%   tested(Attr)

{ tested(Attr) } :- stated(filter), stated(attribute(Attr)).
