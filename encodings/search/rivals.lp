% Stands in for rivals.lp while the table is guessed: its index would not ground, and all pairs mean the same.
%
% Reads
%   row(Row)
% Derives
%   rival(Row,Other)

rival(Row,Other) :- row(Row), row(Other), Row != Other.
