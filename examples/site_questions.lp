% SELECT id WHERE century = '1 BC'
select(1,id).
where(compare(century,eq,text("1 BC"))).

% Two tuples to judge.
probe(late_i2,id,i2).    probe(late_i2,century,"2 BC").
probe(armed_i1,id,i1).   probe(armed_i1,kind,weapon).
