% Guess a query. The SELECT list is in the order of the attributes, since another order only permutes the answer.
%
% Reads
%   attribute(Attr)
%   possible_where(Condition)      every condition within the bounds
% Derives
%   select(Position,Attr)
%   where(Condition)

#defined possible_where/1.

% At least one attribute is selected.
1 { _wanted(Attr) : attribute(Attr) }.
select(Position,Attr) :- _wanted(Attr), Position = #count { Other : _wanted(Other), Other <= Attr }, Position > 0.

{ where(Condition) : possible_where(Condition) } 1.
