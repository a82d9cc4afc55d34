"""Templates of added rules, in every form that fdasp accepts."""

# Each derives N(X) from the repairs or the chase. @A is a column and @V a value.
OBSERVATIONS = [
    "N(V) :- choice(_,_,_,V).",
    "N((K,V)) :- choice(_,K,_,V).",
    "N(K) :- choice(_,K,_,@V).",
    "N(K) :- conflict(L,K,R), not choice(L,K,R,_).",
    "N(V) :- keep(T), value(T,@A,V).",
    "N(T) :- keep(T), value(T,@A,@V).",
    "N(T) :- blocked(T).",
    "N(R) :- in_repair(R).",
    "N(R) :- kept_value(R,@A,@V).",
    "N(P) :- kept_piece(P,_), piece_value(P,_,@V).",
    "N(R) :- choice(L,K,A,V), key(R,L,K), cell(R,A,V).",
    "N(R) :- row(R), box(R,@A,@V).",
    "N(X) :- up(X).",
]
# Every form of statement, over two observations p and q. N is a fresh name, which an encoding may have too.
FORMS = [
    ":- p(X), q(X).",
    ":- not p(_).",
    ":- 2 { p(X) }.",
    ":- #count { X : p(X); X : q(X) } = 1.",
    ":- #sum { 2,X : p(X); -1,X : q(X) } > 2.",
    ":- #min { X : p(X) } = @V.",
    ":- q(X) : p(X); p(_).",
    "not p(X) :- q(X).",
    "1 { N(X) : p(X) }.",
    "{ N(X) : p(X) } = 2.",
    "{ N(1..2) }.",
    "{ N(1..2) }. :- N(1), p(_). :~ N(X). [-X]",
    "#count { X : N(X) : p(X) } >= 2.",
    "1 <= #sum { 1,X : N(X) : q(X) } <= 1.",
    "N(1); N(2) :- p(_). :- N(1), q(_). :- N(2), 2 { p(X) }.",
    "N(1); N(2). N(1) :- N(2), p(_). N(2) :- N(1), q(_). :- not N(1).",
    "N(X) : q(X) :- p(_).",
    "N(X) :- p(X). -N(X) :- q(X).",
    "-p(X) :- q(X).",
    "N(1) :- not N(1), 2 { p(X) }.",
    "N(1) :- not N(2), p(_). N(2) :- not N(3). N(3) :- not N(1).",
    "N(1) :- not N(2). N(2) :- not N(1), p(_). :- N(1).",
    "N(X) :- p(X). N(Y) :- N(_), q(Y). :- 3 { N(X) }.",
    "N(1) :- #count { 1 : N(1); 2 : p(_) } != 1.",
    "#edge (X,Y) : p(X), q(Y), X != Y.",
    "#edge (a,b) : p(_). #edge (b,a) : 2 { q(X) }.",
    "#external N(1). [free] :- N(1), p(_). :- not N(1), q(_).",
    "#external N(1). [true] :- N(1), 2 { p(X) }.",
    "#external N(1). :- not N(1), 2 { q(X) }.",
    "#theory N { t {}; &N/0 : t, any }. :- &N {}, p(_). :- not &N {}, 2 { q(X) }.",
    "#minimize { 1,X : p(X) }.",
    "#maximize { 1@2,X : q(X); 2@1,X : p(X) }.",
    ":~ p(X), not q(X). [3@1,X] :~ q(_). [-1@1]",
    "#const N = 2. :- N { p(X) }.",
    "N(1); N(2) :- p(_). N(1) :- q(_).",
    "1 { N(1..2) } 1 :- p(_). N(1..2) :- 2 { q(X) }.",
    "#heuristic p(X) : q(X). [1,true] #show p/1. #show X : q(X). #project q/1.",
    "N(X) :- p(X), not q(X).",
]
# These change a layer, or the input.
CHANGES = [
    "fd(@A,@A).",
    "cell(9,@A,@V). cell(9,@A,@V).",
    "cell(1..2,@A,@V).",
    "cell(R,@A,7) :- cell(R,@A,@V).",
    "box(R,@A,@V) :- box(R,@A,@V).",
    "maximal(R) :- row(R).",
    "maximal(1) :- row(1).",
    "blocked(T) :- value(T,@A,@V). :- keep(T), blocked(T).",
    "selected(T) :- value(T,@A,@V).",
    "ignored(@A).",
    "conflict(L,K,R) :- implies(table,L,K,R,@V).",
    "#const @C = @V. cell(9,@A,@C).",
    "#const @C = 2. :- @C { conflict(L,K,R) }, not cell(_,@A,@V).",
    "#const @C = on. box(R,@A,@V) :- row(R), R < 2, @C = on.",
]
# The table alone does not settle the chase under these.
GUESSES = [
    "#external on. fd(@A,@A) :- on.",
    "#external on. [true] fd(@A,@A) :- on.",
    "#external on. [free] cell(9,@A,@V) :- on.",
    "#external cell(1,@A,@V). [true]",
    "#external maximal(1). [true]",
    "#external box(1,@A,@V). [free]",
    "#external on. [true] on :- on, conflict(_,_,_). given(1,@A,@V) :- on.",
    "{ maximal(1..2) }.",
    "{ maximal(R) } :- row(R), box(R,@A,@V). #maximize { 1,R : maximal(R) }.",
    "{ given(1,@A,@V) }.",
    "1 { fill(@V); fill(@V) } 1. given(2,@A,V) :- fill(V), row(2). #minimize { 1,V : fill(V), V = @V }.",
    "one :- not other. other :- not one. box(1,@A,@V) :- one.",
    "one; other. fd(@A,@A) :- one. :- one, 3 { conflict(L,K,R) }.",
]


def filled(random, template, attributes):
    while "@A" in template or "@V" in template:
        template = template.replace("@A", f'"{random.choice(attributes)}"', 1)
        template = template.replace("@V", f'"{random.choice("123")}"', 1)
    return template.replace("@C", "_constant")


def reads_parts(rules):
    return any(name in rules for name in ("in_repair", "kept_value", "kept_piece"))
