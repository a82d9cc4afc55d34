% joins/held.lp over parts, without expanding D*. An item's holders are then ways, and to be counted it has only one.
%
% Reads
%   holder(Item,Holder)
%   way(Way,Answer,Row)
%   needs(Way,Pattern)
%   pattern(Pattern,Part)
%   matches(Piece,Pattern)
%   in_repair(Row)
%   kept_piece(Piece,Part)
%   factor(Way,Factor)
%   counted(Factor,Mark)
% Derives
%   held(Item)
%   item_factor(Item,Factor)
%   item_mark(Factor,Mark)

_satisfied(Pattern) :- pattern(Pattern,Part), matches(Piece,Pattern), kept_piece(Piece,Part).

held(Item) :- holder(Item,Way), way(Way,_,Row), in_repair(Row), _satisfied(Pattern) : needs(Way,Pattern).

item_factor(Item,Factor) :- holder(Item,Way), factor(Way,Factor).
item_mark(Factor,Mark)   :- counted(Factor,Mark).
