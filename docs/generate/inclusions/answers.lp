% What the map reads from each stable model: an answer, its kind, and for ans↓ the tuple that yields it.

#defined answer/2.

left((all,Answer,()))        :- answer(Answer).
left((consistent,Answer,())) :- consistent_answer(Answer).
left((up,Answer,()))         :- up(Answer).
left((down,Answer,Tuple))    :- down(Answer,Tuple).
left((Kind,Answer,()))       :- answer(Kind,Answer).
