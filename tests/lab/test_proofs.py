"""`fdasp prove` and `lab.prove`, as a researcher uses them."""

import json
from itertools import combinations, permutations

import pytest

import fdasp
from fdasp import lab
from fdasp._model.errors import InputError, RulesError
from fdasp.lab._proofs import schemas, solvers

pytest.importorskip("cvc5")
pytest.importorskip("z3")

SMALL = {"attributes": 2, "dependencies": 2, "workers": 1}
CONSISTENT = "% Every table is consistent.\nviolation(Key) :- conflict(_,Key,_).\n"


def verdicts(proof):
    return {"; ".join(schema.fds): schema.verdict for schema in proof.schemas}


@pytest.fixture(scope="module")
def lemma_3(tmp_path_factory):
    folder = tmp_path_factory.mktemp("proof")
    return lab.prove("lemma-3-complete", save=folder, **SMALL), folder


@pytest.mark.slow
def test_the_map_has_a_proof_or_a_shrunk_counterexample_for_each_schema(lemma_3):
    proof, folder = lemma_3
    assert (proof.verdict, proof.every_schema) == ("refuted", False)
    assert verdicts(proof) == {"": "proved", "A -> B": "proved", "A -> B; B -> A": "refuted"}
    example = proof.schemas[2].counterexample
    assert (len(example.instance.rows), [*map(str, example.instance.fds)]) == (3, ["A -> B", "B -> A"])
    assert lab.replay(folder / "lemma-3-complete.schema-3.counterexample.lp").verdict == "refuted"
    first, second, *_ = str(proof).split("\n")
    assert first == (
        "lemma-3-complete: refuted on 1 of the 3 schemas of 2 attributes and at most 2 dependencies; "
        "proved for tables of any size on 2"
    )
    assert second.startswith("  assumes: ")
    assert "<table" in proof._repr_html_()


@pytest.mark.slow
def test_a_solver_decides_each_saved_problem_alone(lemma_3):
    import cvc5
    import z3

    def by_z3(path):
        solver = z3.Solver(ctx=z3.Context())
        solver.set(rlimit=50_000_000)
        solver.from_file(str(path))
        return str(solver.check())

    def by_cvc5(path):
        solver = cvc5.Solver(cvc5.TermManager())
        parser = cvc5.InputParser(solver)
        parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, str(path))
        said = []
        while not (command := parser.nextCommand()).isNull():
            said.append(command.invoke(solver, parser.getSymbolManager()))
        return "".join(said).strip()

    paths = sorted(lemma_3[1].glob("*.smt2"))
    assert {path.name.split(".")[1] for path in paths} == {"schema-1", "schema-2"}
    assert {(by_z3 if "; decided by z3" in path.read_text() else by_cvc5)(path) for path in paths} == {"unsat"}


def test_the_command_gives_json_and_an_exit_code_for_each_verdict(cli, write):
    write("consistent.lp", CONSISTENT)
    write("many.lp", "violation(many) :- #count { Row : row(Row) } >= 20.\n")
    (proved,) = json.loads(cli("prove", "lemma-1-model", "--fd", "Zip -> City", "--format", "json").stdout)
    assert (proved["claim"], proved["verdict"], proved["every_schema"]) == ("lemma-1-model", "proved", False)
    assert (proved["parts"], bool(proved["assumptions"])) == ([], True)
    assert [(item["fds"], item["verdict"], item["counterexample"]) for item in proved["schemas"]] == [
        (["Zip -> City"], "proved", None)
    ]
    write("zip.fds", "Zip -> City\n")
    (refuted,) = json.loads(cli("prove", "consistent.lp", "--fds", "zip.fds", "--format", "json", code=1).stdout)
    rows = refuted["schemas"][0]["counterexample"]["rows"]
    assert (len(rows), len({row["Zip"] for row in rows}), len({row["City"] for row in rows})) == (2, 1, 2)
    done = cli("prove", "many.lp", "--attributes", 1, "--effort", 0.01, "--format", "csv", code=3)
    assert done.stdout.splitlines() == ["claim,dependencies,verdict,vacuous", "many.lp,,open,false"]


def test_a_refused_claim_does_not_lose_the_proofs_before_it(cli, write):
    write("named.lp", 'violation(Row) :- cell(Row,_,"a1").')
    done = cli("prove", "lemma-1-model", "named.lp", "--fd", "A -> B", code=2)
    assert done.stdout.startswith("lemma-1-model: proved for tables of any size, on the schema (A, B) with A -> B\n")
    assert "named.lp:1: the prover does not cover this rule" in done.stderr


@pytest.mark.parametrize("command", ["prove", "verify"])
@pytest.mark.parametrize(
    "reading", [("own.lp",), ("--rules", "own.lp"), ("--replace", "conflicts=own.lp"), ("--log", "new.log")]
)
def test_the_result_is_not_written_over_an_input(command, reading, cli, write):
    own = write("own.lp", CONSISTENT)
    done = cli(command, "lemma-1-model", *reading, "-o", reading[-1].rpartition("=")[2], code=2)
    assert ("is also an input" in done.stderr, own.read_text()) == (True, CONSISTENT)


def test_a_shallow_claim_is_proved_on_every_schema():
    proof = lab.prove("inclusions-down-in-up", **SMALL)
    assert (proof.verdict, proof.every_schema, len(proof.schemas)) == ("proved", True, 3)
    assert str(proof).startswith("inclusions-down-in-up: proved for tables of any size, on every schema\n")
    assert any("rivals.lp" in line for line in proof.assumptions)


def test_a_claim_with_parts_takes_the_hints_kept_beside_them():
    proof = lab.prove("lemma-1-pairs", fds=["A -> B"], workers=1)
    assert [(part.claim, part.verdict) for part in proof.parts] == [
        ("lemma-1-pairs-sound", "proved"),
        ("lemma-1-pairs-complete", "proved"),
    ]
    assert (proof.verdict, verdicts(proof)) == ("proved", {"A -> B": "proved"})
    assert "the lemma that the hinted witness is a stable model" in proof.schemas[0].methods


def test_the_proof_follows_a_variant_and_added_rules(write):
    claim = write("own.lp", "violation(Val) :- box(Row,Attr,Val), not cell(Row,Attr,Val).\n")
    options = {"fds": "A -> B", "workers": 1}
    assert lab.prove(claim, **options).verdict == "refuted"
    assert lab.prove(claim, variants="classical", **options).verdict == "proved"
    copying = fdasp.asp('given(Row,"B",Val) :- cell(Row,"A",Val).')
    assert lab.prove(claim, variants="classical", rules=copying, **options).verdict == "refuted"


def test_a_proof_about_no_table_is_none(write):
    claim = write("claim.lp", "hypothesis :- inconsistent, not row(_).\nviolation(x).\n")
    proof = lab.prove(claim, attributes=2, dependencies=0, workers=1)
    assert (proof.verdict, proof.every_schema, proof.schemas[0].vacuous) == ("open", False, True)
    assert "no table was found that meets the hypothesis" in str(proof).split("\n")[0]


def test_a_schema_outside_the_hypothesis_is_marked(write):
    claim = write("claim.lp", "hypothesis :- not acyclic.\nviolation(x) :- not fd(_,_).\n")
    proof = lab.prove(claim, **SMALL)
    assert (proof.verdict, [schema.vacuous for schema in proof.schemas]) == ("proved", [True, True, False])


@pytest.mark.parametrize(
    "rule",
    [
        'violation(x) :- fd("B",_), row(_).',
        "violation(x) :- fd(Lhs,Rhs), Rhs < Lhs, row(_).",
        "violation(x) :- tuple(((_,First,_),Last,_)), fd(Last,First).",
        "in(d,cell(R,A,V)) :- cell(R,A,V). violation(x) :- in(d,tuple(((_,A,_),B,_))), fd(B,A).",
        "constant(x,Attr) :- attribute(Attr). violation(x) :- constant(_,A), constant(_,B), A < B, fd(B,A).",
    ],
)
@pytest.mark.slow
def test_a_claim_that_tells_columns_apart_is_tried_on_each_renaming(rule, write, tmp_path, monkeypatch):
    """Its path is that of a stock encoding in a clone, which must not make it pass for one."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "encodings").mkdir()
    write("encodings/claim.lp", rule)
    proof = lab.prove("encodings/claim.lp", attributes=2, dependencies=1, workers=1)
    assert verdicts(proof) == {"": "proved", "A -> B": "proved", "B -> A": "refuted"}
    assert not any("renaming" in line for line in proof.assumptions)


@pytest.mark.parametrize("atom", ["select({},{})", "in(copy,select({},{}))"])
def test_a_claim_that_reads_positions_is_tried_on_each_order_of_a_select_list(atom, write):
    first, second = atom.format(1, "First"), atom.format(2, "Second")
    copy = "in(copy,cell(Row,Attr,Val)) :- cell(Row,Attr,Val)." if "copy" in atom else ""
    claim = write("claim.lp", f"{copy} violation(x) :- {first}, {second}, fd(Second,First).")
    assert lab.prove(claim, fds="A -> B", workers=1).counterexample.instance.query == "SELECT B, A"


@pytest.mark.slow
def test_endless_rules_are_named_even_if_the_claim_does_not_rest_on_them(write):
    claim = write("claim.lp", "violation(x) :- row(_), not row(_).\nn(a). n(f(X)) :- n(X). label(left,X) :- n(X).")
    with pytest.raises(RulesError, match=r"grounding may never end: .*claim.lp:2"):
        lab.prove(claim, fds="A -> B", workers=1)


@pytest.mark.parametrize(("dependencies", "classes"), [(2, 11), (3, 28)])
def test_each_schema_is_a_renaming_of_just_one_that_is_listed(dependencies, classes):
    def renamings(fds):
        orders = (dict(zip("ABC", order, strict=True)) for order in permutations("ABC"))
        return {frozenset((frozenset(map(to.get, left)), to[right]) for left, right in fds) for to in orders}

    possible = [
        (left, right) for n in (1, 2) for left in combinations("ABC", n) for right in "ABC" if right not in left
    ]
    every = [fds for count in range(dependencies + 1) for fds in combinations(possible, count)]
    listed = [renamings(schema.fds) for schema in schemas.within(3, dependencies, True)]
    assert (len(listed), sum(map(len, listed)), len(set().union(*listed))) == (classes, len(every), len(every))
    assert len(schemas.within(3, dependencies, False)) == len(every)


def test_the_select_lists_are_those_up_to_renaming():
    counts = [len(schemas.select_lists(schema, True)) for schema in schemas.within(3, 2, True)]
    assert (counts[:2], sum(counts)) == ([3, 7], 63)


def test_a_log_spares_the_work_until_the_rules_change(write, tmp_path):
    claim, log = write("consistent.lp", CONSISTENT), tmp_path / "log"
    first = lab.prove(claim, attributes=2, dependencies=1, log=log, workers=2).to_json()
    written = log.read_text()
    assert lab.prove(claim, attributes=2, dependencies=1, log=log, workers=1).to_json() == first
    assert log.read_text() == written
    assert [schema["verdict"] for schema in first["schemas"]] == ["proved", "refuted"]
    with pytest.warns(fdasp.DataWarning, match="logged under another program"):
        changed = lab.prove(claim, attributes=2, dependencies=0, log=log, rules=fdasp.asp('fd("A","B").'), workers=1)
    assert changed.verdict == "refuted"


def test_a_time_limit_leaves_the_rest_open():
    proof = lab.prove("lemma-3-sound", attributes=4, time_limit=0.5, workers=1)
    assert (proof.verdict, proof.stopped) == ("open", "the time limit of 0.5 s was reached")
    assert proof.schemas[-1].note == "not done"


@pytest.mark.slow
def test_a_cluster_gives_the_same_map(lemma_3, tmp_path):
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": None, "n_workers": 1, "threads_per_worker": 2}
    with distributed.LocalCluster(local_directory=str(tmp_path), **options) as cluster:
        proof = lab.prove("lemma-3-complete", scheduler=cluster.scheduler_address, **SMALL)
        assert cluster.scheduler.n_tasks > 0
    assert proof.to_json() == lemma_3[0].to_json()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "method"),
    [
        ("lemma-3-acyclic-complete", "induction on the claim"),
        ("lemma-3-sound", "guessed invariants"),
        ("algorithm-6-down-complete", "the lemma that each tuple is in some repair"),
        ("inclusions-up-in-plus", "the lemma that each tuple is in some repair"),
        ("encodings-chase", "the lemma that each row lies in a maximal box"),
        ("lemma-2", "hints"),
        ("proposition-1", "hints"),
        ("proposition-2", "hints"),
        ("encodings-closure", "hints"),
    ],
)
def test_each_method_proves_a_theorem(name, method):
    proof = lab.prove(name, fds="A -> B", workers=1)
    assert (proof.verdict, method in proof.schemas[0].methods) == ("proved", True)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["proposition-1-sound", "inclusions-up-in-plus"])
def test_the_hints_reach_a_cyclic_schema(name):
    assert lab.prove(name, fds="A -> B; B -> A", workers=1).verdict == "proved"


@pytest.mark.parametrize(
    ("hint", "message"),
    [
        ("never(x) :- row(_).\n:- row(_).", r"hints.lp:2: a hint is a plain rule"),
        ("{ never(x) }.", r"hints.lp:1: a hint is a plain rule"),
        ("box(1,2,3). never(x).", r"hints.lp:1: a hint cannot add to box/3"),
        ("helper(Row) :- row(Row).", r"hints.lp: no rule derives never/0"),
        ('never(box(Row,Attr,Val)) :- box(Row,Attr,Val), Val = "a1".', r'hints.lp:1: .* compares a value with "a1"'),
        ("never(x) :- row(", r"hints.lp:1: syntax error"),
    ],
)
def test_a_faulty_hint_is_named(hint, message, write):
    with pytest.raises(RulesError, match=message):
        lab.prove("lemma-1-model", fds="A -> B", hints=[write("hints.lp", hint)], workers=1)


def test_a_hint_that_reads_what_the_claim_lacks_is_left_out(write):
    hints = write("hints.lp", "never :- keep(_).")
    with pytest.warns(fdasp.DataWarning, match="hints.lp:1: lemma-1-model has no keep/1"):
        assert lab.prove("lemma-1-model", fds="A -> B", hints=hints, workers=1).verdict == "proved"


def test_a_claims_own_never_and_witness_keep_their_meaning(write):
    claim = write("claim.lp", "never(Row) :- row(Row). witness(Row) :- never(Row). violation(Row) :- witness(Row).")
    assert lab.prove(claim, attributes=1, workers=1).verdict == "refuted"


@pytest.mark.parametrize(
    ("claim", "options", "message"),
    [
        (lambda db: True, {}, "only a claim in ASP"),
        ("same-as-stock", {"variants": "classical"}, "compares two"),
        ("lemma-1-model", {"fds": "A -> B", "dependencies": 2}, "leave out their number"),
        ("lemma-1-model", {"attributes": 0}, "attributes must be"),
        ("lemma-1-model", {"attributes": 6, "dependencies": 5}, "too many schemas"),
        ("lemma-1-model", {"attributes": 9, "dependencies": 0}, "at most 6 attributes"),
        ("lemma-1-model", {"effort": 0}, "effort"),
        ("lemma-1-model", {"save": __file__}, "cannot be made a folder"),
    ],
)
def test_bad_options_are_named(claim, options, message):
    with pytest.raises(InputError, match=message):
        lab.prove(claim, **options)


def test_a_solver_that_overruns_is_ended(monkeypatch):
    """No solver shows within a moment that 14 pigeons do not fit 13 holes."""
    pigeons, holes = range(14), range(13)
    lines = ["(set-logic UFDT)", *(f"(declare-const p{p}_{h} Bool)" for p in pigeons for h in holes)]
    lines += [f"(assert (or {' '.join(f'p{p}_{h}' for h in holes)}))" for p in pigeons]
    lines += [f"(assert (not (and p{p}_{h} p{q}_{h})))" for p, q in combinations(pigeons, 2) for h in holes]
    assert solvers.decide("\n".join(lines), "cvc5", 0.01) == "unknown"
    monkeypatch.setattr(solvers, "_PATIENCE", 0.3)
    monkeypatch.setattr(solvers, "_PATIENCE_A_UNIT", 0)
    assert solvers.decide("\n".join(lines), "cvc5", 10**6) == "lost"


def test_without_the_extra_the_error_names_it(monkeypatch):
    def missing(name):
        raise solvers.importlib.metadata.PackageNotFoundError(name)

    monkeypatch.setattr(solvers.importlib.metadata, "version", missing)
    with pytest.raises(fdasp.Error, match="pip install cvc5 z3-solver"):
        lab.prove("lemma-1-model")
