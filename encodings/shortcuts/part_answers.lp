% ans↑ (Section 6.3) over the repairs of parts.lp. Read it in cautious mode.
%
% A way to yield an answer is a box with a value for each attribute that the query names. It asks each part of
% the box for a kept tuple that matches a pattern.
%
% Reads
%   way(Way,Answer,Box)          one way for the box to yield the answer
%   needs(Way,Pattern)           a pattern that the way needs matched
%   pattern(Pattern,Part)        the part that must match it
%   demands(Pattern,Attr,Val)    a value of the pattern
%   alive(Box)
%   keep(Tuple)
%   member(Tuple,Row)
%   value(Tuple,Attr,Val)
% Derives
%   up(Answer)

#defined needs/2.
#defined pattern/2.
#defined demands/3.

_matches(Tuple,Pattern) :- pattern(Pattern,Part), member(Tuple,Part), value(Tuple,Attr,Val) : demands(Pattern,Attr,Val).
_matched(Pattern) :- _matches(Tuple,Pattern), keep(Tuple).

up(Answer) :- way(Way,Answer,Box), alive(Box), _matched(Pattern) : needs(Way,Pattern).
