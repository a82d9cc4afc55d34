% The matches of a join: the combinations that qualify, each with its answer and with what it needs of a repair.
%
% Here a match is one combination, and an item is one tuple. Whoever gives these as facts may let an item stand for
% several tuples and a match for several combinations, and may leave out an item that every repair holds.
% A Count that does not fit ASP's 32 bits is the string of its digits, so no rule may compute with one.
%
% Reads
%   join_select(Block,Position,Selected)     the SELECT list, from position 1: column(Name) or constant(Val)
%   join_shown(Position,Attr,Val,Shown)      optional: in a union, the term that stands for this value in an answer
%   join_aggregate(Function,Name)
%   combination(Combination,Block)
%   qualifies(Combination)
%   combines(Combination,Position,Tuple)
%   combined_value(Combination,Name,Attr,Val)
% Derives
%   match(Match,Answer)                      it yields the answer, nested as in answers.lp; with aggregates, its group
%   match_item(Match,Position,Item)          a repair has the match when it holds all these items
%   holder(Item,Holder)                      a repair holds the item when it keeps one of these
%   match_copies(Match,Count)                the number of combinations for which the match stands
%   match_filled(Match,Name,Count)           so many of them have a value in a column that an aggregate takes
%   match_value(Match,Name,Val,Count)        so many have this value there

#defined join_select/3.
#defined join_shown/4.
#defined join_aggregate/2.

_qualified(Combination,Block) :- qualifies(Combination), combination(Combination,Block).

% A combination with a null in a selected column yields nothing.
_output(Combination,Position,Val) :- _qualified(Combination,Block), join_select(Block,Position,constant(Val)).
_taken(Combination,Position,Attr,Val) :-
    _qualified(Combination,Block), join_select(Block,Position,column(Name)), combined_value(Combination,Name,Attr,Val).
_output(Combination,Position,Val)   :- _taken(Combination,Position,Attr,Val), not join_shown(Position,Attr,Val,_).
_output(Combination,Position,Shown) :- _taken(Combination,Position,Attr,Val), join_shown(Position,Attr,Val,Shown).

_outputs(Combination,1,Val) :- _output(Combination,1,Val).
_outputs(Combination,Position+1,(Prefix,Val)) :-
    _outputs(Combination,Position,Prefix), _output(Combination,Position+1,Val).

match(Combination,Answer) :- _outputs(Combination,Position,Answer), not join_select(_,Position+1,_).

% Aggregates without GROUP BY have the one group ().
match(Combination,()) :- qualifies(Combination), not join_select(_,1,_).

match_item(Match,Position,Tuple) :- match(Match,_), combines(Match,Position,Tuple).
holder(Tuple,Tuple)              :- match_item(_,_,Tuple).

match_copies(Match,1)         :- match(Match,_).
match_value(Match,Name,Val,1) :- match(Match,_), join_aggregate(_,Name), combined_value(Match,Name,_,Val).
match_filled(Match,Name,1)    :- match_value(Match,Name,_,_).
