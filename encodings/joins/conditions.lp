% The conditions of selection.lp on combinations of tuples. They are two-valued, so a null joins nothing.
%
% Reads
%   join_where(Block,Condition)
%   join_column(Block,Name,Position,Attr)
%   listed(List,Operand)
%   combination(Combination,Block)
%   combined_value(Combination,Name,Attr,Val)
%   has_text(Attr,Val,Text)
%   meets_as(Attr,Val,Text)
%   compares_as(Attr,Val,Key)
%   rank(Literal,Rank)
% Derives
%   qualifies(Combination)       it meets all its block's conditions
%   incomparable(Attr,Val)

#defined join_where/2.
#defined listed/2.
#defined rank/2.

% Take the conditions apart.
_clause(Block,Condition)         :- join_where(Block,Condition).
_clause(Block,Left; Block,Right) :- _clause(Block,(and(Left,Right); or(Left,Right))).
_clause(Block,Inner)             :- _clause(Block,neg(Inner)).
_trial(Combination,Clause)       :- combination(Combination,Block), _clause(Block,Clause).
_against(Block,Name,Operand)     :- _clause(Block,compare(Name,_,Operand)).
_against(Block,Name,Operand)     :- _clause(Block,in(Name,List)), listed(List,Operand).

incomparable(Attr,Val) :- _against(Block,Name,number(_)), join_column(Block,Name,_,Attr), compares_as(Attr,Val,text(_)).

_as_text(Combination,Name,Text)   :- combined_value(Combination,Name,Attr,Val), has_text(Attr,Val,Text).
_as_common(Combination,Name,Text) :- combined_value(Combination,Name,Attr,Val), meets_as(Attr,Val,Text).
_as_number(Combination,Name,Rank) :- combined_value(Combination,Name,Attr,Val), compares_as(Attr,Val,number(Rank)).
_literal_rank(Literal,Rank)       :- rank(Literal,Rank).
_literal_rank(Literal,Literal)    :- _against(_,_,number(Literal)), Literal < ().

% The two sides of a comparison. Two columns compare as numbers when both values are, else as text.
_pair(Combination,Test,Left,Right) :-
    _trial(Combination,Test), Test = compare(Name,_,text(Right)), _as_text(Combination,Name,Left).
_pair(Combination,Test,Left,Right) :-
    _trial(Combination,Test), Test = compare(Name,_,number(Literal)),
    _as_number(Combination,Name,Left), _literal_rank(Literal,Right).
_pair(Combination,Test,Left,Right) :-
    _trial(Combination,Test), Test = compare(Name,_,column(Other)),
    _as_number(Combination,Name,Left), _as_number(Combination,Other,Right).
_pair(Combination,Test,Left,Right) :-
    _trial(Combination,Test), Test = compare(Name,_,column(Other)),
    _as_common(Combination,Name,Left), _as_common(Combination,Other,Right),
    #count { 1 : _as_number(Combination,Name,_); 2 : _as_number(Combination,Other,_) } < 2.

_meets(Combination,Test) :- _pair(Combination,Test,Left,Right), Test = compare(_,eq,_), Left =  Right.
_meets(Combination,Test) :- _pair(Combination,Test,Left,Right), Test = compare(_,ne,_), Left != Right.
_meets(Combination,Test) :- _pair(Combination,Test,Left,Right), Test = compare(_,lt,_), Left <  Right.
_meets(Combination,Test) :- _pair(Combination,Test,Left,Right), Test = compare(_,le,_), Left <= Right.
_meets(Combination,Test) :- _pair(Combination,Test,Left,Right), Test = compare(_,gt,_), Left >  Right.
_meets(Combination,Test) :- _pair(Combination,Test,Left,Right), Test = compare(_,ge,_), Left >= Right.

_listed_number(List,Rank) :- listed(List,number(Literal)), _literal_rank(Literal,Rank).
_meets(Combination,in(Name,List)) :-
    _trial(Combination,in(Name,List)), _as_text(Combination,Name,Text), listed(List,text(Text)).
_meets(Combination,in(Name,List)) :-
    _trial(Combination,in(Name,List)), _as_number(Combination,Name,Rank), _listed_number(List,Rank).

% Each clause holds (1) or fails (0). Deriving both keeps negation out of the recursion, so grounding decides it.
_bit(Combination,Test,1) :- _meets(Combination,Test).
_bit(Combination,Test,0) :- _trial(Combination,Test), Test = (compare(_,_,_); in(_,_)), not _meets(Combination,Test).
_bit(Combination,neg(Inner),1-Bit) :- _trial(Combination,neg(Inner)), _bit(Combination,Inner,Bit).
_bit(Combination,and(Left,Right),One & Two) :-
    _trial(Combination,and(Left,Right)), _bit(Combination,Left,One), _bit(Combination,Right,Two).
_bit(Combination,or(Left,Right),One ? Two) :-
    _trial(Combination,or(Left,Right)), _bit(Combination,Left,One), _bit(Combination,Right,Two).

qualifies(Combination) :- combination(Combination,Block), _bit(Combination,Condition,1) : join_where(Block,Condition).
