% Selection conditions (Section 6.2). They are two-valued: a comparison on a null is false.
%
% A condition is and(C,D), or(C,D), neg(C), compare(Attr,Op,Operand) or in(Attr,List).
% Op is eq, ne, lt, le, gt or ge. An operand is text(Val), number(Literal) or column(Attr).
% BETWEEN is the conjunction of ge and le. ASP has only 32-bit integers, so other numbers compare by rank.
%
% Reads
%   where(Condition)         the query's condition; without one, every tuple is selected
%   listed(List,Operand)     an item of the list of an in/2 condition
%   spelling(Val,Text)       optional: the text of a value that is not its own text
%   tuple(Tuple)
%   value(Tuple,Attr,Val)
% Derives
%   rank(Attr,Val,Rank)      the value is a number, and ranks compare as the numbers do; fdasp gives these
%   rank(Literal,Rank)       the same, for a number written in the query or, in quotes, in your rules
%   selected(Tuple)          the tuple satisfies the condition
%   incomparable(Attr,Val)   the value is compared with a number and is not one

#defined where/1.
#defined listed/2.
#defined spelling/2.

% Take the condition apart.
_condition(Condition)  :- where(Condition).
_condition(Left;Right) :- _condition(and(Left,Right)).
_condition(Left;Right) :- _condition(or(Left,Right)).
_condition(Inner)      :- _condition(neg(Inner)).
_operand(Attr,Operand) :- _condition(compare(Attr,_,Operand)).
_operand(Attr,Operand) :- _condition(in(Attr,List)), listed(List,Operand).
_tested(Attr)          :- _operand(Attr,_).
_tested(Attr)          :- _operand(_,column(Attr)).

% An ASP integer is its own rank. Integers sort before ().
rank(Attr,Val,Val)    :- _tested(Attr), value(_,Attr,Val), Val < ().
rank(Literal,Literal) :- _operand(_,number(Literal)), Literal < ().

_text(Tuple,Attr,Val)    :- _tested(Attr), value(Tuple,Attr,Val), not spelling(Val,_).
_text(Tuple,Attr,Text)   :- _tested(Attr), value(Tuple,Attr,Val), spelling(Val,Text).
_number(Tuple,Attr,Rank) :- _tested(Attr), value(Tuple,Attr,Val), rank(Attr,Val,Rank).

incomparable(Attr,Val) :- _operand(Attr,number(_)), value(_,Attr,Val), not rank(Attr,Val,_).

% The two sides of a comparison. Two attributes compare as numbers when both values are, else as text.
_sides(Tuple,Test,Left,Right) :- _condition(Test), Test = compare(Attr,_,text(Right)), _text(Tuple,Attr,Left).
_sides(Tuple,Test,Left,Right) :-
    _condition(Test), Test = compare(Attr,_,number(Literal)), _number(Tuple,Attr,Left), rank(Literal,Right).
_sides(Tuple,Test,Left,Right) :-
    _condition(Test), Test = compare(Attr,_,column(Other)), _number(Tuple,Attr,Left), _number(Tuple,Other,Right).
_sides(Tuple,Test,Left,Right) :-
    _condition(Test), Test = compare(Attr,_,column(Other)), _text(Tuple,Attr,Left), _text(Tuple,Other,Right),
    #count { 1 : _number(Tuple,Attr,_); 2 : _number(Tuple,Other,_) } < 2.

_passes(Tuple,Test) :- _sides(Tuple,Test,Left,Right), Test = compare(_,eq,_), Left =  Right.
_passes(Tuple,Test) :- _sides(Tuple,Test,Left,Right), Test = compare(_,ne,_), Left != Right.
_passes(Tuple,Test) :- _sides(Tuple,Test,Left,Right), Test = compare(_,lt,_), Left <  Right.
_passes(Tuple,Test) :- _sides(Tuple,Test,Left,Right), Test = compare(_,le,_), Left <= Right.
_passes(Tuple,Test) :- _sides(Tuple,Test,Left,Right), Test = compare(_,gt,_), Left >  Right.
_passes(Tuple,Test) :- _sides(Tuple,Test,Left,Right), Test = compare(_,ge,_), Left >= Right.

_passes(Tuple,in(Attr,List)) :- _condition(in(Attr,List)), _text(Tuple,Attr,Text), listed(List,text(Text)).
_listed_rank(List,Rank)      :- listed(List,number(Literal)), rank(Literal,Rank).
_passes(Tuple,in(Attr,List)) :- _condition(in(Attr,List)), _number(Tuple,Attr,Rank), _listed_rank(List,Rank).

% Each part holds (1) or fails (0). Deriving both keeps negation out of the recursion, so grounding decides it.
_atomic(Test) :- _condition(Test), Test = (compare(_,_,_); in(_,_)).
_verdict(Tuple,Test,1) :- _passes(Tuple,Test).
_verdict(Tuple,Test,0) :- _atomic(Test), tuple(Tuple), not _passes(Tuple,Test).
_verdict(Tuple,neg(Inner),1-Bit) :- _condition(neg(Inner)), _verdict(Tuple,Inner,Bit).

% A connective waits for its left part, and then takes in its right part.
_waits(Tuple,and(Left,Right),Bit) :- _condition(and(Left,Right)), _verdict(Tuple,Left,Bit).
_waits(Tuple,or(Left,Right),Bit)  :- _condition(or(Left,Right)), _verdict(Tuple,Left,Bit).
_verdict(Tuple,and(Left,Right),One & Two) :- _waits(Tuple,and(Left,Right),One), _verdict(Tuple,Right,Two).
_verdict(Tuple,or(Left,Right),One ? Two)  :- _waits(Tuple,or(Left,Right),One), _verdict(Tuple,Right,Two).

selected(Tuple) :- tuple(Tuple), _verdict(Tuple,Condition,1) : where(Condition).
