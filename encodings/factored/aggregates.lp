% The aggregates of aggregates.lp over parts, without expanding D*.
%
% A box keeps the product of its kept pieces. So the number of its kept tuples that follow a way is a product of
% factors, and a term counts that many times. This needs what holds under the stock chase: maximal boxes share no
% tuple, and an attribute with several values is in a part. A group is present when up/1 has it.
%
% Reads
%   select(Position,Attr)
%   rank(Attr,Val,Rank)
%   extreme_rank(Attr,Val,Rank)
%   way(Way,Answer,Row)
%   needs(Way,Pattern)
%   pattern(Pattern,Part)
%   matches(Piece,Pattern)
%   copies(Way,Count)
%   carries(Way,Attr,Val,Count)
%   part_of(Part,Row)
%   telling(Part,Attr)
%   mark(Piece,Part,Mark)
%   in_repair(Row)
%   kept_piece(Piece,Part)
% Derives
%   factor(Way,Factor)                       the way's kept tuples number the product of these
%   counted(Factor,Mark)                     in this repair, a factor is the number of its marks
%   way_term(Aggregate,Group,Source,Weight)  as term/4, once for each kept tuple if the source is a way
%   way_skipped(Attr,Val)                    as skipped/2

#defined rank/3.
#defined extreme_rank/3.

_narrowed(Way,Part) :- needs(Way,Pattern), pattern(Pattern,Part).

factor(Way,box(Row))         :- way(Way,_,Row).
factor(Way,pattern(Pattern)) :- needs(Way,Pattern).
factor(Way,part(Part))       :- way(Way,_,Row), part_of(Part,Row), telling(Part,_), not _narrowed(Way,Part).

counted(box(Row),())           :- way(_,_,Row), in_repair(Row).
counted(part(Part),Mark)       :- telling(Part,_), kept_piece(Piece,Part), mark(Piece,Part,Mark).
counted(pattern(Pattern),Mark) :-
    pattern(Pattern,Part), matches(Piece,Pattern), kept_piece(Piece,Part), mark(Piece,Part,Mark).

way_term((Function,Attr),Group,Way,0) :- select(Function,Attr), Function = (count;distinct;sum), way(Way,Group,_).

way_term((count,all),Group,Way,Count)  :- select(count,all), way(Way,Group,_), copies(Way,Count).
way_term((count,Attr),Group,Way,Total) :-
    select(count,Attr), way(Way,Group,_), Total = #sum { Count,Val : carries(Way,Attr,Val,Count) }.

% A value counts once, however many ways have it.
_nonzero(pattern(Pattern)) :- select(distinct,_), counted(pattern(Pattern),_).
_followed(Way) :- select(distinct,_), way(Way,_,Row), in_repair(Row), _nonzero(pattern(Pattern)) : needs(Way,Pattern).
way_term((distinct,Attr),Group,value(Val),1) :-
    select(distinct,Attr), way(Way,Group,_), carries(Way,Attr,Val,_), _followed(Way).

_way_ranked(Function,Attr,Val) :- select(Function,Attr), Function = (min;max), extreme_rank(Attr,Val,_).
way_term((Function,Attr),Group,Way,ranked(Val)) :-
    way(Way,Group,_), carries(Way,Attr,Val,_), _way_ranked(Function,Attr,Val).

way_skipped(Attr,Val) :-
    select(Function,Attr), Function = (sum;min;max), carries(_,Attr,Val,_), not _way_ranked(Function,Attr,Val),
    not rank(Attr,Val,_), Val >= ().

way_term((sum,Attr),Group,Way,times(Count,number(Val))) :-
    select(sum,Attr), way(Way,Group,_), carries(Way,Attr,Val,Count), not way_skipped(Attr,Val).
way_term((Function,Attr),Group,Way,number(Val)) :-
    select(Function,Attr), Function = (min;max), way(Way,Group,_), carries(Way,Attr,Val,_),
    not _way_ranked(Function,Attr,Val), not way_skipped(Attr,Val).
