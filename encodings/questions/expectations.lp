% What the encodings expect of each other. Changed rules that break one of these get a warning, with an example.
%
% A statement is linked when the changed rules derive a predicate that it reads, and the question needs them all anyway.

#show unexpected'stock("row/1 has a row of which box/3 says nothing",Row) : row(Row), not box(Row,_,_).
#show unexpected'stock("box/3 has a column that attribute/1 lacks",Attr) : row(Row), box(Row,Attr,_), not attribute(Attr).
#show unexpected'stock("maximal/1 has a row that row/1 lacks",Row) : maximal(Row), not row(Row).
#show unexpected'stock("conflict/3 has a dependency that fd/2 lacks",(Lhs,"->",Rhs)) : conflict(Lhs,_,Rhs), not fd(Lhs,Rhs).

#show unexpected'stock("tuple/1 has a tuple of which value/3 says nothing",Tuple) :
    tuple(Tuple), Tuple != (), not value(Tuple,_,_).
#show unexpected'stock("member/2 has a tuple that tuple/1 lacks",Tuple) : member(Tuple,_), not tuple(Tuple).
#show unexpected'stock("claims/5 has a conflict that conflict/3 lacks",(Lhs,Key,Rhs)) :
    claims(_,Lhs,Key,Rhs,_), not conflict(Lhs,Key,Rhs).
#show unexpected'stock("keep/1 has a tuple that tuple/1 lacks",Tuple) : keep(Tuple), not tuple(Tuple).

#show unexpected'stock("selected/1 has a tuple that tuple/1 lacks",Tuple) : selected(Tuple), not tuple(Tuple).
#show unexpected'stock("yields/2 has a tuple that tuple/1 lacks",Tuple) : yields(Tuple,_), not tuple(Tuple).

#show unexpected'stock("part_of/2 has a row that maximal/1 lacks",Row) : part_of(_,Row), not maximal(Row).
#show unexpected'stock("way/3 has a row that maximal/1 lacks",Row) : way(_,_,Row), not maximal(Row).
#show unexpected'stock("kept_piece/2 has a piece that piece/2 lacks",Piece) : kept_piece(Piece,Part), not piece(Piece,Part).
