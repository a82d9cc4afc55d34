% Every index that keeps the promise of rivals.lp. It takes the place of that encoding, which counts values.
%
% Reads
%   row(Row)
%   box(Row,Attr,Val)
% Derives
%   rival(Row,Other)

{ rival(Row,Other) } :- row(Row), row(Other), Row != Other.
rival(Row,Other) :- row(Row), row(Other), Row != Other, box(Row,_,_), box(Other,Attr,Val) : box(Row,Attr,Val).
