% A priority for the preferred repairs, by the rank that source_rank/2 gives a source.
%
% Rank 1 comes first, and a row without a rank last. A source is a file, or a value in the column `source_column`.
%
% A tuple of D* mixes several rows, so it has no source of its own. In a conflict, a value has the best rank of the rows
% that were given it. The tuple whose values are outranked by fewer others is preferred. At a tie, the best row that it
% contains whole decides.
%
% Reads
%   source_rank(Source,Rank)     an integer; rank 1 is preferred to rank 2, and any rank to none
%   source(Row,Source)
%   cell(Row,Attr,Val)
% Derives
%   warning(Cause,Subject)

#include "by_rows.lp".

% A source is a file's name, spelt as you gave it, or a value in this column.
#const source_column = "src".

_from(Row,Source) :- source(Row,Source).
_from(Row,Source) :- cell(Row,source_column,Source).

_score(Row,0-Rank) :- _from(Row,Source), source_rank(Source,Rank).

warning("no row comes from this ranked source",Source) :- source_rank(Source,_), not _from(_,Source).
