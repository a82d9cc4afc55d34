% What a user's rules ask of the erasures, apart from the chase that would follow those.

{ erased(Row,Attr) } :- cell(Row,Attr,_), clean_only(Attr).

#show erases(Row,Attr) : erased(Row,Attr).
