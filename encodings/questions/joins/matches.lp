% The tuples of each match of a join.

#show made_of(Answer,Match,Position,Tuple) : match(Match,Answer), match_item(Match,Position,Tuple).
#show of_block(Match,Block) : match(Match,_), combination(Match,Block).
