% The share of the rows that are true by sequel_truth.lp, in the place of measures/true_share.lp.
%
% Reads
%   row(Row)
%   cell(Row,Attr,Val)
%   box(Row,Attr,Val)
%   clash(Row)
% Derives
%   true_share(True,All)

% A row's cells, taken in the order of their attributes. Rows that start alike share a prefix.
_next_cell(Row,Last,Attr) :- cell(Row,Last,_), Attr = #min { Later : cell(Row,Later,_), Later > Last }.
_row_prefix(Row,Attr,((),Attr,Val)) :- row(Row), Attr = #min { First : cell(Row,First,_) }, cell(Row,Attr,Val).
_row_prefix(Row,Attr,(Prefix,Attr,Val)) :- _row_prefix(Row,Last,Prefix), _next_cell(Row,Last,Attr), cell(Row,Attr,Val).
_extends(Prefix,Attr,Val) :- _row_prefix(_,_,(Prefix,Attr,Val)).

% The clashing boxes that hold a prefix.
_lies_in((),Box) :- row(Box), clash(Box).
_lies_in((Prefix,Attr,Val),Box) :- _extends(Prefix,Attr,Val), _lies_in(Prefix,Box), box(Box,Attr,Val).

% A row is inconsistent when a box that holds it varies on one of the row's own attributes.
_varies_on(Box,Attr) :- _lies_in((),Box), box(Box,Attr,_), #count { Val : box(Box,Attr,Val) } >= 2.
_inconsistent_row(Row) :-
    _next_cell(Row,Last,#sup), _row_prefix(Row,Last,Whole), _lies_in(Whole,Box), _varies_on(Box,Attr), cell(Row,Attr,_).

true_share(True,All) :- True = #count { Row : row(Row), not _inconsistent_row(Row) }, All = #count { Row : row(Row) }.
