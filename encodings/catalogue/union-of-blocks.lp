% ans↑ of a union is the union of its blocks' ans↑
% Each repair may yield an answer through another block.

hypothesis :- join_table(2,1,_).

in_model(block(Block,Answer)) :- kept_match(Match), combination(Match,Block), match(Match,Answer).

left(Item) :- certain_up(Item).
right(Item) :- in_every_model(block(_,Item)).
label(left,"ans↑ of the union"). label(right,"ans↑ of some block").

claimed(left_in_right; right_in_left).
