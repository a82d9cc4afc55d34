% All that rivals.lp promises, for rules that read rival/2 and might tell it from search/rivals.lp.
%
% Reads
%   row(Row)
%   box(Row,Attr,Val)
% Derives
%   rival(Row,Other)

{ rival(Row,Other) } :- row(Row), row(Other), Row != Other.
rival(Row,Other) :- row(Row), row(Other), Row != Other, box(Row,_,_), box(Other,Attr,Val) : box(Row,Attr,Val).
