% Every way to give each row one source, and each dependency some.
%
% Reads
%   any(Sort,Term)
% Derives
%   stated(Fact)
%   source(Row,Source)
%   source_fd(Source,Lhs,Rhs)

source(Row,Source)        :- stated(source(Row,Source)).
source_fd(Source,Lhs,Rhs) :- stated(source_fd(Source,Lhs,Rhs)).

{ stated(source(Row,Source)) } :- stated(cell(Row,_,_)), any(source,Source).
:- stated(cell(Row,_,_)), not stated(source(Row,_)).
:- stated(source(Row,Source)), stated(source(Row,Other)), Source != Other.

{ stated(source_fd(Source,Lhs,Rhs)) } :- stated(fd(Lhs,Rhs)), any(source,Source).
:- stated(fd(Lhs,Rhs)), not stated(source_fd(_,Lhs,Rhs)).
