% A priority for the preferred repairs, by the dates or numbers in a column.
%
% The latest or greatest comes first; with `-c best=least`, the earliest or least. A time without a zone is UTC. A row
% without a value comes last, and so, with a warning, does one whose value has no clear order. Tuples are judged as
% under by-source.
%
% Reads
%   cell(Row,Attr,Val)
%   rank(Attr,Val,Rank)
% Derives
%   warning(Cause,Subject)

#include "by_rows.lp".

% The latest or greatest value in this column is preferred; with best = least, the earliest or least.
#const priority_column = "date".
#const best = greatest.
_sign(greatest,1; least,-1).

% fdasp gives the order of a column's dates. In a column without any, the numbers count.
#defined _date_rank/3.
_ordered(Val,Rank) :- _date_rank(priority_column,Val,Rank).
_ordered(Val,Rank) :- rank(priority_column,Val,Rank), not _date_rank(priority_column,_,_).

_score(Row,Sign*Rank) :- cell(Row,priority_column,Val), _ordered(Val,Rank), _sign(best,Sign).

warning("best is greatest or least, so nothing is preferred",best) :- not _sign(best,_).
warning("no row has a value in this priority_column, so nothing is preferred",priority_column) :-
    not cell(_,priority_column,_).
_unordered(Val) :- cell(_,priority_column,Val), not _ordered(Val,_).
warning("no date or number of a clear order (--dates, --decimal); rows with such a value rank last",First) :-
    First = #min { Val : _unordered(Val) }, First != #sup.
