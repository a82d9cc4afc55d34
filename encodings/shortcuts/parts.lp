% Repairs (Definition 7) without expanding D*: exactly one stable model each.
%
% A box is the product of parts that no dependency in conflict links. Here the rows are those parts, each sent
% once however many boxes share it. A repair holds, of each living box, the product of its parts' kept tuples.
%
% Reads
%   part_of(Part,Box)            the box has this part
%   granted(Lhs,Key,Rhs,Val)     for counting: take this choice as made, whether or not a kept tuple makes it
%   silent(Lhs,Key,Rhs)          for counting: no kept tuple takes part in this conflict
%   member(Tuple,Row)
%   tuple(Tuple)
%   claims(Tuple,Lhs,Key,Rhs,Val)
%   violated(Lhs,Key,Rhs)
%   blocked(Tuple)
% Derives
%   alive(Box)                   the repair holds a tuple of the box
%   keep(Tuple)
%   choice(Lhs,Key,Rhs,Val)

#defined granted/4.
#defined silent/3.

% (1) Keep tuples of parts. Each must extend to a tuple of some box.
{ keep(Tuple) } :- tuple(Tuple).
_kept_in(Part) :- keep(Tuple), member(Tuple,Part).
alive(Box)     :- part_of(_,Box), _kept_in(Part) : part_of(Part,Box).
_used(Part)    :- part_of(Part,Box), alive(Box).
:- _kept_in(Part), not _used(Part).

% (2) The dependencies hold.
:- violated(_,_,_).

% (3) A tuple of a box is blocked when one of its pieces is. So if each part has a free piece, all are kept.
_free_in(Part) :- member(Tuple,Part), not blocked(Tuple).
_open(Box)     :- part_of(_,Box), _free_in(Part) : part_of(Part,Box).
_needed(Part)  :- part_of(Part,Box), _open(Box).
:- _needed(Part), member(Tuple,Part), not keep(Tuple), not blocked(Tuple).

choice(Lhs,Key,Rhs,Val) :- granted(Lhs,Key,Rhs,Val).
:- silent(Lhs,Key,Rhs), claims(Tuple,Lhs,Key,Rhs,_), keep(Tuple).
