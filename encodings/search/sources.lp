% Guess where the rows and the dependencies come from.
%
% Reads
%   possible_source(Source,Index)  the sources, from 1
%   cell(Row,Attr,Val)
%   fd(Lhs,Rhs)
% Derives
%   source(Row,Source)
%   source_fd(Source,Lhs,Rhs)

% A row has one source, and a dependency at least one.
1 { source(Row,Source) : possible_source(Source,_) } 1 :- cell(Row,_,_).
1 { source_fd(Source,Lhs,Rhs) : possible_source(Source,_) } :- fd(Lhs,Rhs).
