% The closure of the scheme s.

#show closed(Attr) : scheme_closure(s,Attr).
