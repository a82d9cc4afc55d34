"""A ground program arrives whole, and means to fdasp what it means to clingo."""

import os
import resource
import subprocess
import sys
from random import Random

import clingo
import psutil
import pytest

import fdasp
from fdasp._driver import pool, worker
from fdasp._ground import aspif, components, consequences
from fdasp._ground.asking import SolveOptions
from fdasp._ground.components import Split
from fdasp._ground.counting import ModelCounter

ATOMS = "abcde"
SEEDS = int(os.environ.get("FDASP_SEEDS", "400"))


def ground(text):
    return aspif.ground(text, lambda job: pool.run(job).value)


def small_files():
    resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))


@pytest.fixture
def many_conflicts(write):
    rows = "".join(f"k{key},{value}\n" for key in range(120) for value in "xyz")
    return ["repairs", write("many.csv", "K,V\n" + rows), "--fd", "K -> V", "--count"]


def test_grounding_needs_no_room_for_files(cli, many_conflicts):
    assert str(3**120) in cli(*many_conflicts, preexec_fn=small_files).stdout.replace(",", "")


def test_without_pipes_a_full_folder_is_named(many_conflicts, tmp_path):
    script = "from fdasp import _cli; from fdasp._ground import aspif; aspif._pipes_have_paths = bool; _cli.main()"
    command = [sys.executable, "-c", script, *map(str, many_conflicts)]
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    options = {"capture_output": True, "text": True, "env": {**os.environ, "TMPDIR": str(scratch)}}
    assert str(3**120) in subprocess.run(command, **options).stdout.replace(",", "")
    done = subprocess.run(command, preexec_fn=small_files, **options)
    assert (done.returncode, done.stdout) == (2, "")
    assert f"does not fit in the temporary folder {scratch};" in done.stderr
    assert not list(scratch.iterdir())


def test_a_program_that_is_cut_anywhere_is_refused():
    text, external = pool.run(pool.Job("ground.ground", ("{ p(1..10) }. :- p(1), p(10). #show 0.", None))).value
    assert aspif.ground("", lambda _: (text, external)).rules
    for end in range(len(text)):
        with pytest.raises(fdasp.Error, match="cut short"):
            aspif.ground("", lambda _, end=end: (text[:end], external))


def test_an_empty_program_is_whole():
    assert ground("") == aspif.GroundProgram()


def test_a_refused_program_leaves_no_pipe_open():
    def attempt(text):
        *_, (status, _, _) = worker.replies("ground.ground", (text, None))
        return status

    assert attempt("p.") == "done"
    before = psutil.Process().num_fds()
    assert {attempt("p(X) :- not q(X).") for _ in range(20)} == {"failed"}
    assert psutil.Process().num_fds() < before + 10  # the last readers may not have ended yet


def test_an_assumption_is_a_constraint_and_an_unknown_statement_is_refused():
    assert aspif.read(b"10 a remark\n6 2 1 -2\n0\n", ()).rules == [aspif.constraint(-1), aspif.constraint(2)]
    with pytest.raises(fdasp.Error, match="cannot read"):
        aspif.read(b"11 1\n0\n", ())


def random_program(random):
    def atom():
        return random.choice(ATOMS)

    def literal():
        return random.choice(["", "", "", "not ", "not ", "not not "]) + random.choice([*ATOMS, *ATOMS, "&t{}"])

    def body():
        return ", ".join(literal() for _ in range(random.randint(1, 3)))

    def condition():
        return random.choice(["", "not "]) + atom()

    forms = [
        (6, lambda: f"#external {atom()}. [{random.choice(['true', 'true', 'free', 'free', 'false', 'release'])}]"),
        (3, lambda: f"{{ {atom()} }}."),
        (6, lambda: f"{atom()} :- {body()}."),
        (1, lambda: f"{atom()}."),
        (2, lambda: f":- {body()}."),
        (2, lambda: f"{{ {atom()}; {atom()} }} :- {body()}."),
        (1, lambda: f"{atom()}; {atom()} :- {body()}."),
        (1, lambda: f"{atom()} :- #sum {{ 2,x : {condition()}; -1,y : {condition()}; 1,z : {condition()} }} >= 1."),
        (1, lambda: f"&t{{}} :- {body()}."),
        (1, lambda: f"#edge ({random.randrange(2)},{random.randrange(2)}) : {condition()}."),
        (1, lambda: f"#heuristic {atom()} : {condition()}. [1,true]"),
        (1, lambda: f":~ {condition()}. [{random.choice([-1, 1, 2])}@{random.randrange(2)},{atom()}]"),
        (1, lambda: f"#show extra : {condition()}, {condition()}."),
    ]
    weights, makers = zip(*forms, strict=True)
    statements = [make() for make in random.choices(makers, weights, k=random.randint(3, 9))]
    projected = random.sample(ATOMS, random.randint(1, len(ATOMS)))
    theory = "#theory theory { term {}; &t/0 : term, any }."
    return "\n".join([theory, *statements, *(f"#project {name}." for name in projected)]), set(projected)


def plain_models(text):
    control = clingo.Control(["--models=0", "--opt-mode=enum"], logger=lambda *_: None)
    control.add(text)
    control.ground([("base", [])])
    with control.solve(yield_=True) as handle:
        found = [(model.cost, set(map(str, model.symbols(shown=True)))) for model in handle]
    best = min((cost for cost, _ in found), default=None)
    return [shown for cost, shown in found if cost == best]


@pytest.mark.parametrize("start", range(4))
def test_random_programs_mean_what_they_mean_to_clingo(start):
    options, with_models = SolveOptions(), 0
    for seed in range(start, SEEDS, 4):
        text, projected = random_program(Random(seed))
        models, program = plain_models(text), components.simplified(ground(text))
        split = Split(program.rules, program.projected)
        assert consequences.has_model(split, options) == bool(models), text
        if not models:
            continue
        with_models += 1
        different = {frozenset(model & projected) for model in models}
        assert ModelCounter(options).count(split, program.projected) == len(different), text
        for mode, combine in [("brave", set.union), ("cautious", set.intersection)]:
            holds = dict(consequences.decide(split, set(program.shown.values()) - {aspif.TRUE}, mode, options))
            found = {name for name, atom in program.shown.items() if atom == aspif.TRUE or holds[atom]}
            assert found == combine(*models), text
    assert with_models > SEEDS / 8


@pytest.mark.parametrize(
    ("rules", "repairs"),
    [
        ("#external on. [true]", 2),
        ("#external on. [false]", 3),
        ("#external on. [release]", 3),
        ('#external on. [true] on :- on, choice(_,_,_,"y").', 2),  # the solver drops this rule
        ('#external on. [true] on :- choice(_,_,_,"y").', 3),  # and keeps this one
    ],
)
def test_an_external_that_forbids_a_value(write, rules, repairs):
    path = write("own.lp", rules + ' :- on, choice(_,_,_,"x").')
    db = fdasp.Database([("k", value) for value in "xyz"], ["K -> V"], ["K", "V"], rules=[path])
    assert db.count_repairs() == len(list(db.repairs())) == repairs
