% ans↑ and ans↓ of a join. Read them in cautious mode. It adds to repair_answers.lp.
%
% Reads
%   match(Match,Answer)
%   match_item(Match,Position,Item)
%   held(Item)
% Derives
%   kept_match(Match)            this repair has all the tuples of the match
%   up(Answer)
%   down(Answer,Tuple)

kept_match(Match) :- match(Match,_), held(Item) : match_item(Match,_,Item).

up(Answer) :- kept_match(Match), match(Match,Answer), Answer != ().

down(Answer,Match) :- kept_match(Match), match(Match,Answer), Answer != ().
