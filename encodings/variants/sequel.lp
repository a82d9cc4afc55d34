% The truth values and the answers wc, c, sc and msc of the authors' sequel (arXiv 2301.03668v2, Definition 6).
%
% That is "Consistent Query Answering without Repairs in Tables with Nulls and Functional Dependencies". A tuple is
% false if it is in no box, inc if a box that holds it has several values for one of its own attributes, and otherwise
% true.
%
% Each answer asks that x be true, and lie within a tuple t of some box that has the condition's columns and satisfies
% it.
%
% - wc asks nothing more.
% - c asks that every choice of values satisfy the condition, in every box that holds t.
% - sc asks that t be true. It may have more columns than the query.
% - msc asks that t be true, and within no larger tuple of a box.
%
% --as-printed follows that paper's Algorithm 2 and Proposition 4. The rules for c and msc rest on a fact of the stock
% chase: a tuple of a maximal box lies in no other maximal box. claims/sequel.lp has the definition word for word.
%
% Reads
%   view(View,Row)
%   view_value(View,Attr,Val)
%   view_selected(View)
%   view_answer(View,Answer)
%   queried(Attr)
%   select(Position,Attr)
%   attribute(Attr)
%   maximal(Row)
%   box(Row,Attr,Val)
% Derives
%   answer(Kind,Answer)

% A tuple is inconsistent when a box that holds it varies on one of the tuple's own attributes (Definition 3).
_varying(Row,Attr) :- maximal(Row), attribute(Attr), #count { Val : box(Row,Attr,Val) } >= 2.
_inconsistent_answer(Answer) :- view(View,Row), view_answer(View,Answer), select(_,Attr), _varying(Row,Attr).

% wc asks no more. To satisfy the condition, t needs a value for each of its attributes.
_backs(View,Row,Answer) :-
    view(View,Row), view_selected(View), view_answer(View,Answer), not _inconsistent_answer(Answer),
    view_value(View,Attr,_) : queried(Attr).
answer(wc,Answer) :- _backs(_,_,Answer).

% c: t is consistent for the condition (Definition 5). So are its super-tuples, so take t maximal: one box holds it.
_may_fail(Row) :- view(View,Row), not view_selected(View).
answer(c,Answer) :- _backs(_,Row,Answer), not _may_fail(Row).

% msc: t is maximal and consistent, so it is all of its box.
_backed_by_whole_box(Answer) :- _backs(_,Row,Answer), not _varying(Row,_).
answer(msc,Answer) :- _backed_by_whole_box(Answer).

% sc: t is consistent. Often the view itself is, or the whole box.
_inconsistent_view(View) :- view(View,Row), queried(Attr), _varying(Row,Attr).
_plainly_backed(Answer) :- _backs(View,_,Answer), not _inconsistent_view(View).
_plainly_backed(Answer) :- _backed_by_whole_box(Answer).
answer(sc,Answer) :- _plainly_backed(Answer).

% If not, a tuple between them may be. The union of two consistent tuples of a box is consistent, so the box has a
% largest one, its core: drop each attribute on which some box varies that holds all that is left.
_tried(View,Row,Answer) :- _backs(View,Row,Answer), not _plainly_backed(Answer), not _varying(Row,Attr) : queried(Attr).
_dropped(Row,Attr) :- _tried(_,Row,_), attribute(Attr), not box(Row,Attr,_).
_dropped(Row,Attr) :- _holds_core(Other,Row,Last), not _numbered(_,Last+1), _varying(Other,Attr).
answer(sc,Answer)  :- _tried(_,Row,Answer), not _dropped(Row,Attr) : queried(Attr).

% Whether a box holds what is left, attribute by attribute. Only one with the same view can.
_numbered(Attr,Position) :- attribute(Attr), Position = #count { Other : attribute(Other), Other <= Attr }.
_holds_core(Other,Row,0) :- _tried(View,Row,_), view(View,Other), _varying(Other,_).
_holds_core(Other,Row,Position+1) :- _holds_core(Other,Row,Position), _numbered(Attr,Position+1), _dropped(Row,Attr).
_holds_core(Other,Row,Position+1) :-
    _holds_core(Other,Row,Position), _numbered(Attr,Position+1), box(Row,Attr,Val), box(Other,Attr,Val).
