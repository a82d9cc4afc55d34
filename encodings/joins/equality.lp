% When values of two columns are equal: as in selection.lp, as numbers where they are numbers, and else as text.
%
% Reads
%   join_column(Block,Name,Position,Attr)
%   foreign_key(Attr,Target)
%   box(Row,Attr,Val)
%   rank(Attr,Val,Rank)
%   spelling(Val,Text)
% Derives
%   has_text(Attr,Val,Text)      the text of a value, in a column that a join or a foreign key names
%   compares_as(Attr,Val,Key)    such values are equal when they have the same key: number(Rank) or text(Text)

#defined join_column/4.
#defined foreign_key/2.
#defined rank/3.
#defined spelling/2.

_in_use(Attr)        :- join_column(_,_,_,Attr).
_in_use(Attr;Target) :- foreign_key(Attr,Target).
_in_use(Attr,Val)    :- _in_use(Attr), box(_,Attr,Val).

has_text(Attr,Val,Val)  :- _in_use(Attr,Val), not spelling(Val,_).
has_text(Attr,Val,Text) :- _in_use(Attr,Val), spelling(Val,Text).

% An ASP integer is its own rank. Integers sort before ().
compares_as(Attr,Val,number(Rank)) :- _in_use(Attr,Val), rank(Attr,Val,Rank).
compares_as(Attr,Val,number(Val))  :- _in_use(Attr,Val), Val < ().
compares_as(Attr,Val,text(Text))   :- has_text(Attr,Val,Text), not rank(Attr,Val,_), Val >= ().
