% The items of a join that a repair over tuples holds, and how many of their tuples it has.
%
% Reads
%   holder(Item,Holder)
%   keep(Tuple)
% Derives
%   held(Item)                   the repair has a tuple of the item
%   item_factor(Item,Factor)     the item's kept tuples number the product of these
%   item_mark(Factor,Mark)       in this repair, a factor is the number of its marks

held(Item) :- holder(Item,Tuple), keep(Tuple).

item_factor(Item,Item) :- holder(Item,_).
item_mark(Item,Tuple)  :- holder(Item,Tuple), keep(Tuple).
