% A table is a set, so its rows are guessed in strictly increasing order, after the places left empty.
%
% Reads
%   slot(Row)
%   attribute(Attr)
%   cell(Row,Attr,Val)
%   domain(Attr,Val,Index)
%   source(Row,Source)
%   possible_source(Source,Index)

#defined source/2.
#defined possible_source/2.

% A row reads as digits: its source, and then its values, with 0 for a null.
_digit_place(Attr,Position) :- attribute(Attr), Position = #count { Other : attribute(Other), Other <= Attr }.
_digit(Row,0,Index)        :- source(Row,Source), possible_source(Source,Index).
_digit(Row,0,0)            :- slot(Row), not source(Row,_).
_digit(Row,Position,Index) :- cell(Row,Attr,Val), domain(Attr,Val,Index), _digit_place(Attr,Position).
_digit(Row,Position,0)     :- slot(Row), _digit_place(Attr,Position), not cell(Row,Attr,_).

% A row and the next are tied before a position when all earlier digits are equal.
_tied(Row,0)          :- slot(Row), slot(Row+1).
_tied(Row,Position+1) :- _tied(Row,Position), _digit(Row,Position,Index), _digit(Row+1,Position,Index).

% The first digit that differs goes up, and only empty places are tied to the end.
:- _tied(Row,Position), _digit(Row,Position,Index), _digit(Row+1,Position,Next), Next < Index.
:- _tied(Row,Position), Position > 0, not _digit_place(_,Position), cell(Row,_,_).
