% Every WHERE, and none. The condition is the one term of its sort, and a rule that looks inside it is refused.
%
% Where there is a condition, the prover lets the rule for selected/1 select any tuples.
%
% Reads
%   any(Sort,Term)
% Derives
%   stated(Fact)
%   select(Position,Attr)
%   where(Condition)

select(Position,Attr) :- stated(select(Position,Attr)).

{ stated(filter) }.
where(Condition) :- stated(filter), any(condition,Condition).
