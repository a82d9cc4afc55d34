"""clingo's models on random tables of a schema, as the extents of relations. They only suggest invariants."""

from collections.abc import Collection, Iterator, Sequence
from itertools import islice
from random import Random
from typing import TypeAlias

from fdasp._driver import solving, terms
from fdasp._model.query import Compare, Query
from fdasp.lab._claims.link import LinkedClaim
from fdasp.lab._instances import second
from fdasp.lab._instances.instance import Instance, TextRecord, value_name
from fdasp.lab._instances.schema import Schema
from fdasp.lab._proofs.comparing import MODEL, ROW
from fdasp.lab._proofs.formulas import Relation
from fdasp.lab._proofs.program import AS_STATED, IN_A_MODEL
from fdasp.lab._proofs.syntax import Compound, Hole, Symbolic, from_term

Extents: TypeAlias = dict[Relation, dict[tuple[Symbolic, ...], None]]
"""For each relation, the values of its parameters in one stable model."""
THIS_MODEL = Compound("this")
_WANTED, _MOST_TRIED = 24, 96


def random_instances(schema: Schema, selects: Sequence[Sequence[str]], needs: Collection[str]) -> Iterator[Instance]:
    """Small tables with few values, so that rows meet. They are the same on every run."""
    random, names = Random(0), schema.attributes

    def record(values: int, null_rate: float) -> TextRecord:
        kept = [name for name in names if random.random() >= null_rate] or [random.choice(names)]
        return tuple(value_name(name, random.randrange(values)) if name in kept else None for name in names)

    for number in range(_MOST_TRIED):
        values, null_rate = random.choice((2, 2, 3)), random.choice((0, 0.3, 0.5))
        records = tuple(record(values, null_rate) for _ in range(random.choice((1, 2, 3, 3, 4, 5))))
        tested = random.choice(names)
        where = Compare(tested, "=", value_name(tested, 0)) if number % 2 else None
        select = random.choice(selects)
        has_sources = "sources" in needs
        instance = Instance(
            names,
            records,
            schema.fds,
            (Query(tuple(select), where),) if select else (),
            (record(values, 0.5),) if "probe" in needs else (),
            tuple(random.randint(1, 2) for _ in records if has_sources),
            tuple(random.choice([(1,), (2,), (1, 2)]) for _ in schema.fds if has_sources),
        )
        yield second.drawn(instance, needs, str(number))


def in_clingo(relation: Relation) -> Compound | None:
    """The shape of the atoms that the relation stands for in the claim's own program, if there are such."""
    name, arguments = relation.shape
    if name.endswith(IN_A_MODEL):
        name, arguments = name.removesuffix(IN_A_MODEL), arguments[:-1]
    name = name.removesuffix(AS_STATED)
    return None if " " in name else Compound(name, arguments)


def _fits(shape: Symbolic, term: Symbolic, values: dict[Hole, Symbolic]) -> bool:
    if isinstance(shape, Hole):
        return isinstance(term, int if shape.sort == ROW else str) and values.setdefault(shape, term) == term
    if not (isinstance(shape, Compound) and isinstance(term, Compound)):
        return shape == term
    return shape.signature == term.signature and all(
        _fits(one, other, values) for one, other in zip(shape.arguments, term.arguments, strict=True)
    )


def _extents(model: terms.Atoms, shapes: dict[Relation, Compound]) -> Extents:
    atoms = {name: [Compound(name, tuple(map(from_term, item))) for item in found] for name, found in model.items()}
    extents: Extents = {relation: {} for relation in shapes}
    for relation, shape in shapes.items():
        for atom in atoms.get(shape.name, ()):
            values: dict[Hole, Symbolic] = {hole: THIS_MODEL for hole in relation.parameters if hole.sort == MODEL}
            if _fits(shape, atom, values):
                extents[relation][tuple(values[hole] for hole in relation.parameters)] = None
    return extents


def sample(linked: LinkedClaim, instances: Iterator[Instance], relations: Collection[Relation]) -> list[Extents]:
    """One model of each instance that meets the hypothesis, with its guesses made at random."""
    shapes = {relation: shape for relation in relations if (shape := in_clingo(relation))}
    shows = " ".join(f"#show {name}." for name in dict.fromkeys(shape.signature for shape in shapes.values()))

    def models() -> Iterator[str]:
        for seed, instance in enumerate(instances):
            facts = "\n".join(instance.fact_lines("sources" in linked.needs))
            ask = solving.Ask(("--models=1", "--sign-def=rnd", f"--seed={seed}", "--warn=none"), "all")
            yield from linked.program.attempt(f"{facts}\n{shows} :- not hypothesis.", ask).models

    return [_extents(terms.atoms(model), shapes) for model in islice(models(), _WANTED)]
