"""Proofs of claims for tables of any size.

1. Inputs. Choice rules over unbounded sorts of rows, values and sources stand for every instance. Where there is a
   WHERE, selected/1 is any set of tuples. For in_every_model/1, each predicate that rests on a guess gets the model as
   an argument.
2. Symbolic grounding, bottom-up, with holes for the rows and values. The schema evaluates away, and each shape of atom,
   such as box(Row,"B",Val), becomes one relation over its holes. `not` and conditions become quantifiers, and a count
   of at least k becomes k distinct copies.
3. Axioms: the rules, their completion and the constraints. Every stable model satisfies them, so leaving some out is
   safe. Each goal is tried with several such selections, by z3 and then cvc5.
4. Induction on derivations. Invariants are guessed from clingo's models on random tables, and dropped until the rest
   are inductive. Or the induction is on the claim itself, as one box atom is added at a time.
5. Lemmas. Each is an encoding of proofs/ with conditions, which are proved for the rules in force before it is used: a
   strict order has maximal elements, since tables are finite; each tuple is in some repair; a witness is a stable
   model.
6. For every schema at once, step 2 is skipped, and the completion is taken over one datatype of terms.

rivals.lp counts values, so a proof takes any index that keeps the promise in its header.
"""
