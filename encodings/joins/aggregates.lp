% The aggregates of aggregates.lp over a join: they range over the combinations of kept tuples that match.
%
% Reads
%   join_aggregate(Function,Name)            an aggregate, as in aggregates.lp, over a column of the only block
%   join_column(Block,Name,Position,Attr)
%   match(Match,Answer)
%   match_copies(Match,Count)
%   match_filled(Match,Name,Count)
%   match_value(Match,Name,Val,Count)
%   kept_match(Match)
%   rank(Attr,Val,Rank)
%   extreme_rank(Attr,Val,Rank)
% Derives
%   match_group(Group)                         the repair has a match of the group
%   match_term(Aggregate,Group,Source,Weight)  as term/4; the term of a match counts once for each way to keep its items
%   match_skipped(Attr,Val)                    as skipped/2

#defined join_aggregate/2.
#defined rank/3.
#defined extreme_rank/3.

match_group(Group) :- kept_match(Match), match(Match,Group).

% A count or a sum starts from 0 in each group that the repair has.
match_term((Function,Name),Group,Match,0) :-
    join_aggregate(Function,Name), Function = (count;distinct;sum), match(Match,Group), Group != ().

match_term((count,all),Group,Match,Count)  :- join_aggregate(count,all), match(Match,Group), match_copies(Match,Count).
match_term((count,Name),Group,Match,Count) :-
    join_aggregate(count,Name), match(Match,Group), match_filled(Match,Name,Count).

% A value counts once, however many matches have it.
match_term((distinct,Name),Group,value(Val),1) :-
    join_aggregate(distinct,Name), match(Match,Group), match_value(Match,Name,Val,_), kept_match(Match).

_measured(Function,Name,Attr) :- join_aggregate(Function,Name), Function = (sum;min;max), join_column(_,Name,_,Attr).

_match_ranked(Function,Name,Val) :- _measured(Function,Name,Attr), Function != sum, extreme_rank(Attr,Val,_).
match_term((Function,Name),Group,Match,ranked(Val)) :-
    match(Match,Group), match_value(Match,Name,Val,_), _match_ranked(Function,Name,Val).

% Any other value must be a number. Integers sort before ().
_no_number(Name,Val)    :- _measured(_,Name,Attr), match_value(_,Name,Val,_), not rank(Attr,Val,_), Val >= ().
match_skipped(Attr,Val) :- _measured(Function,Name,Attr), _no_number(Name,Val), not _match_ranked(Function,Name,Val).

match_term((sum,Name),Group,Match,times(Count,number(Val))) :-
    join_aggregate(sum,Name), match(Match,Group), match_value(Match,Name,Val,Count), not _no_number(Name,Val).
match_term((Function,Name),Group,Match,number(Val)) :-
    join_aggregate(Function,Name), Function = (min;max), match(Match,Group), match_value(Match,Name,Val,_),
    not _no_number(Name,Val).
