% When values of two columns are equal: as in selection.lp, as numbers where they are numbers, and else as text.
%
% Reads
%   join_column(Block,Name,Position,Attr)
%   foreign_key(Attr,Target)
%   box(Row,Attr,Val)
%   rank(Attr,Val,Rank)
%   spelling(Val,Text)
%   common_text(Attr,Val,Text)   optional: its text beside another column, without what --fold or a time zone adds
% Derives
%   has_text(Attr,Val,Text)      the text of a value, in a column that a join or a foreign key names
%   meets_as(Attr,Val,Text)      its text when it is compared with another column
%   compares_as(Attr,Val,Key)    such values are equal when they have the same key: number(Rank) or text(Text)

#defined join_column/4.
#defined foreign_key/2.
#defined rank/3.
#defined spelling/2.
#defined common_text/3.

_in_use(Attr)        :- join_column(_,_,_,Attr).
_in_use(Attr;Target) :- foreign_key(Attr,Target).
_in_use(Attr,Val)    :- _in_use(Attr), box(_,Attr,Val).

has_text(Attr,Val,Val)  :- _in_use(Attr,Val), not spelling(Val,_).
has_text(Attr,Val,Text) :- _in_use(Attr,Val), spelling(Val,Text).

meets_as(Attr,Val,Text) :- _in_use(Attr,Val), common_text(Attr,Val,Text).
meets_as(Attr,Val,Text) :- has_text(Attr,Val,Text), not common_text(Attr,Val,_).

% An ASP integer is its own rank. Integers sort before ().
compares_as(Attr,Val,number(Rank)) :- _in_use(Attr,Val), rank(Attr,Val,Rank).
compares_as(Attr,Val,number(Val))  :- _in_use(Attr,Val), Val < ().
compares_as(Attr,Val,text(Text))   :- meets_as(Attr,Val,Text), not rank(Attr,Val,_), Val >= ().
