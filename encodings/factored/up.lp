% ans↑ (Section 6.3) over the repairs of parts. Read it in cautious mode.
%
% Reads
%   way(Way,Answer,Row)
%   needs(Way,Pattern)
%   pattern(Pattern,Part)
%   matches(Piece,Pattern)
%   in_repair(Row)
%   kept_piece(Piece,Part)
% Derives
%   up(Answer)

_matched(Pattern) :- pattern(Pattern,Part), matches(Piece,Pattern), kept_piece(Piece,Part).

% The one group of an aggregate without GROUP BY is (), which is no answer.
up(Answer) :- way(Way,Answer,Row), Answer != (), in_repair(Row), _matched(Pattern) : needs(Way,Pattern).
