% Aggregates in one repair, as SQL has them. A range is the least and the greatest value over the repairs.
%
% The query's GROUP BY is its SELECT list, and without one the only group is (). An aggregate is select(Function,Attr),
% with count, distinct, sum, min or max in place of a position; COUNT(*) is select(count,all).
% Its value is the sum of the weights of its terms or, for min and max, the least or the greatest of them.
% ASP has only 32-bit integers, so number(Val) names a weight that is a value of the table.
% In a column without numbers, min and max take dates, times or text, and ranked(Val) weighs the value's extreme_rank.
%
% Reads
%   select(Position,Attr)
%   keep(Tuple)
%   selected(Tuple)
%   yields(Tuple,Answer)
%   value(Tuple,Attr,Val)
%   rank(Attr,Val,Rank)
%   extreme_rank(Attr,Val,Rank)          optional: the order of a column without numbers; fdasp gives these
% Derives
%   present(Group)                       the repair has a tuple of the group
%   term(Aggregate,Group,Source,Weight)  in this repair, the aggregate (Function,Attr) of the group has this term
%   skipped(Attr,Val)                    sum, min or max passes over the value, which is no number or has no rank

#defined rank/3.
#defined extreme_rank/3.

_in_group(Tuple,Group) :- yields(Tuple,Group).
_in_group(Tuple,())    :- selected(Tuple), not select(1,_).

_kept_in(Tuple,Group) :- _in_group(Tuple,Group), keep(Tuple).
present(Group)        :- _kept_in(_,Group).

% A count or a sum starts from 0 in each group that the repair has.
term((Function,Attr),Group,Tuple,0) :- select(Function,Attr), Function = (count;distinct;sum), _kept_in(Tuple,Group).

term((count,all),Group,Tuple,1)   :- select(count,all), _kept_in(Tuple,Group).
term((count,Attr),Group,Tuple,1)  :- select(count,Attr), _kept_in(Tuple,Group), value(Tuple,Attr,_).
term((distinct,Attr),Group,Val,1) :- select(distinct,Attr), _kept_in(Tuple,Group), value(Tuple,Attr,Val).

_ranked(Function,Attr,Val) :- select(Function,Attr), Function = (min;max), extreme_rank(Attr,Val,_).
term((Function,Attr),Group,Tuple,ranked(Val)) :-
    _kept_in(Tuple,Group), value(Tuple,Attr,Val), _ranked(Function,Attr,Val).

% Any other value must be a number. Integers sort before ().
_on_numbers(Function,Attr) :- select(Function,Attr), Function = (sum;min;max).
skipped(Attr,Val) :-
    _on_numbers(Function,Attr), _in_group(Tuple,_), value(Tuple,Attr,Val), not _ranked(Function,Attr,Val),
    not rank(Attr,Val,_), Val >= ().

term((Function,Attr),Group,Tuple,number(Val)) :-
    _on_numbers(Function,Attr), _kept_in(Tuple,Group), value(Tuple,Attr,Val), not _ranked(Function,Attr,Val),
    not skipped(Attr,Val).
