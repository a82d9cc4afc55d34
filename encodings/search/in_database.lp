% What ties a claim's further database, here called `this`, to the first. The lab takes the rules that it needs.
%
% Reads
%   attribute(Attr)
%   cell(Row,Attr,Val)
%   fd(Lhs,Rhs)
%   lhs(Lhs,Position,Attr)
%   select(Position,Attr)
%   where(Condition)
%   rank(Attr,Val,Rank)
%   rank(Literal,Rank)
%   probe(Name,Attr,Val)
%   source(Row,Source)
%   source_fd(Source,Lhs,Rhs)
%   in_every_model(Fact)
% Derives
%   in(Database,Atom)       the atom holds in that database
%   in_model(Fact)

% It has each of these inputs of the first, unless the claim derives that input for it.
in(this,attribute(Attr))           :- attribute(Attr).
in(this,cell(Row,Attr,Val))        :- cell(Row,Attr,Val).
in(this,fd(Lhs,Rhs))               :- fd(Lhs,Rhs).
in(this,lhs(Lhs,Position,Attr))    :- lhs(Lhs,Position,Attr), in(this,fd(Lhs,_)), Lhs >= (#inf,#inf,#inf,#inf,#inf,#inf,#inf).
in(this,select(Position,Attr))     :- select(Position,Attr).
in(this,where(Condition))          :- where(Condition).
in(this,rank(Attr,Val,Rank))       :- rank(Attr,Val,Rank).
in(this,rank(Literal,Rank))        :- rank(Literal,Rank).
in(this,probe(Name,Attr,Val))      :- probe(Name,Attr,Val).
in(this,source(Row,Source))        :- source(Row,Source).
in(this,source_fd(Source,Lhs,Rhs)) :- source_fd(Source,Lhs,Rhs).

% What it asks about all stable models is asked along with what the first does.
in_model(in(this,Fact))       :- in(this,in_model(Fact)).
in(this,in_every_model(Fact)) :- in_every_model(in(this,Fact)).
