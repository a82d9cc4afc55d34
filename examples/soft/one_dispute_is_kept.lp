% A subset that no added tuple makes cheaper keeps every row with at most one dispute.

% A dispute of a row is another row and a dependency on which the two disagree.
shares(Row,Other,Attr) :- cell(Row,Attr,Val), cell(Other,Attr,Val).
dispute(Row,Other,Lhs,Rhs) :-
    fd(Lhs,Rhs), cell(Row,Rhs,Val), cell(Other,Rhs,Else), Val != Else, shares(Row,Other,Attr) : lhs(Lhs,_,Attr).
contested(Row) :- row(Row), #count { Other,Lhs,Rhs : dispute(Row,Other,Lhs,Rhs) } >= 2.

% Adding a tuple saves its deletion, and costs its violations with the kept tuples.
affordable(Count) :- Count = 0..deletion_cost, Count * violation_cost < deletion_cost.
worth_adding(Tuple) :-
    tuple(Tuple), not keep(Tuple), affordable(Count),
    #count { Other,Lhs,Rhs : violates(Tuple,Other,Lhs,Rhs), keep(Other) } <= Count.

% Every soft repair meets this, since no subset is cheaper. The prover knows only this much of the costs.
hypothesis :- not worth_adding(_).
violation(Row) :- member(Tuple,Row), not contested(Row), not keep(Tuple).
