"""The only module that imports clingo. It runs as a script, in a process of its own.

Grounding cannot be interrupted, symbols are never freed, and some syntax errors abort the process. So clingo
never runs in the caller's process, and only plain values cross the pipe. This file imports nothing from fdasp,
to start quickly.
"""

import os
import pickle
import queue
import threading
from collections.abc import Callable, Iterator
from typing import IO, Any

import clingo

Log = Callable[[clingo.MessageCode, str], None]


def _ground(log: Log, program: str, arguments: list[str]) -> clingo.Control:
    control = clingo.Control(arguments, logger=log, message_limit=50)
    control.add(program)
    control.ground([("base", [])])
    return control


def solve(log: Log, program: str, arguments: list[str], keep: str) -> tuple[list[str], int, bool]:
    """The shown atoms of `all` optimal models, the `last` or `none`; their number; whether the search is over."""
    control = _ground(log, program, arguments)
    models: list[str] = []
    last: list[clingo.Symbol] | None = None

    def on_model(model: clingo.Model) -> None:
        nonlocal last
        if model.cost and not model.optimality_proven:
            return
        if keep == "all":
            models.append(str(model))
        else:
            last = model.symbols(shown=True)  # type: ignore[assignment]

    result = control.solve(on_model=None if keep == "none" else on_model)
    if keep == "none":
        found = control.statistics["summary"]["models"]
        return [], int(found["optimal"] or found["enumerated"]), result.exhausted
    if last is not None:
        models.append(" ".join(map(str, last)))
    return models, len(models), result.exhausted


def inspect(log: Log, program: str) -> list[dict[str, Any]]:
    """Each statement's line, text and kind, the predicates that it derives and reads, and how it uses them."""
    from clingo import ast

    kinds = ast.ASTType

    def walk(node: ast.AST) -> Iterator[ast.AST]:
        yield node
        for key in node.child_keys:
            child = getattr(node, key)
            for item in [child] if isinstance(child, ast.AST) else child or []:
                yield from walk(item)

    def functions(term: ast.AST) -> list[ast.AST]:
        if term.ast_type == kinds.Pool:
            return [function for item in term.arguments for function in functions(item)]
        return functions(term.argument) if term.ast_type == kinds.UnaryOperation else [term]

    def atoms(nodes: list[ast.AST]) -> list[ast.AST]:
        found = (item for node in nodes for item in walk(node) if item.ast_type == kinds.SymbolicAtom)
        return [function for item in found for function in functions(item.symbol)]

    def head_and_body(rule: ast.AST) -> tuple[list[ast.AST], list[ast.AST]]:
        if rule.ast_type == kinds.External:
            return [rule.atom], list(rule.body)
        if rule.ast_type != kinds.Rule:
            return [], [rule]
        if rule.head.ast_type == kinds.Literal:
            return ([rule.head], list(rule.body)) if rule.head.sign == ast.Sign.NoSign else ([], [rule])
        parts = [item for item in walk(rule.head) if item.ast_type == kinds.ConditionalLiteral]
        return [part.literal for part in parts], [*rule.body, *(item for part in parts for item in part.condition)]

    def signatures(found: list[ast.AST]) -> list[str]:
        return sorted({f"{atom.name}/{len(atom.arguments)}" for atom in found})

    def columns(found: list[ast.AST]) -> list[str]:
        cells = [atom for atom in found if atom.name in ("cell", "given", "box", "value") and len(atom.arguments) == 3]
        return [str(atom.arguments[1]) for atom in cells if atom.arguments[1].ast_type == kinds.SymbolicTerm]

    def builds_terms(heads: list[ast.AST], body: list[ast.AST]) -> bool:
        terms = [item for atom in heads for argument in atom.arguments for item in walk(argument)]
        terms += [item for node in body for item in walk(node) if item.ast_type != kinds.Function]
        return any(item.ast_type in (kinds.BinaryOperation, kinds.Interval, kinds.Function) for item in terms)

    statements: list[ast.AST] = []
    ast.parse_string(program, statements.append, logger=log)
    described = []
    for statement in statements[1:]:  # the first is the implicit `#program base.`
        if statement.ast_type == kinds.Comment:
            continue
        head, body = head_and_body(statement)
        derived, read = atoms(head), atoms(body)
        if statement.ast_type == kinds.ShowSignature and statement.name:
            shown = [f"{statement.name}/{statement.arity}"]
        else:
            shown = []
        described.append(
            {
                "line": statement.location.begin.line,
                "text": str(statement),
                "kind": statement.ast_type.name,
                "derives": signatures(derived),
                "reads": signatures(read) + shown,
                "columns_derived": columns(derived),
                "columns_read": columns(read),
                "builds_terms": builds_terms(derived, body),
            }
        )
    return described


def vet(log: Log, program: str) -> None:
    """Refuse unsafe variables, without grounding anything."""
    control = clingo.Control(logger=log, message_limit=50)
    control.add(program)
    control.ground([])


def lift(log: Log, lines: list[str]) -> list[str]:
    """Each line with an instance as the first argument of its atoms, so that one program holds many instances."""
    from clingo import ast

    kinds = ast.ASTType
    parsed: list[ast.AST] = []
    ast.parse_string(":- _instance(Instance').", parsed.append)
    guard = parsed[1].body[0]
    instance = guard.atom.symbol.arguments[0]

    def widened(term: ast.AST) -> ast.AST:
        if term.ast_type == kinds.Pool:
            return term.update(arguments=[widened(item) for item in term.arguments])
        if term.ast_type == kinds.UnaryOperation:
            return term.update(argument=widened(term.argument))
        return term.update(arguments=[instance, *term.arguments])

    class Widen(ast.Transformer):
        def visit_SymbolicAtom(self, atom: ast.AST) -> ast.AST:
            return atom.update(symbol=widened(atom.symbol))

    def binds_instance(literal: ast.AST) -> bool:
        positive = literal.ast_type == kinds.Literal and literal.sign == ast.Sign.NoSign
        return bool(positive and literal.atom.ast_type == kinds.SymbolicAtom)

    def lifted(statement: ast.AST) -> ast.AST:
        statement = Widen()(statement)
        if statement.ast_type == kinds.Defined:
            statement.arity += 1
        if statement.ast_type == kinds.Minimize:
            statement.terms.append(instance)
        if statement.ast_type == kinds.Edge:
            for end in ("node_u", "node_v"):
                setattr(statement, end, ast.Function(statement.location, "", [instance, getattr(statement, end)], 0))
        if "body" in statement.child_keys and not any(map(binds_instance, statement.body)):
            statement.body.append(guard)
        return statement

    done = []
    for line in lines:
        parsed.clear()
        ast.parse_string(line, parsed.append, logger=log)
        done.append(" ".join(str(lifted(statement)) for statement in parsed[1:]))
    return done


def hunt(log: Log, program: str, sizes: list[int], work: int | None, most: int) -> tuple[str | None, int, int]:
    """Look for a model with `refuted` and at_most(Size), for each size in turn.

    The result is such a model, the number of sizes that have none, and the models with `hypothesis` in the last of
    those, counted up to `most`. It gives up on a size once conflicts times ground rules exceed `work`.
    """
    control = _ground(log, program, ["--warn=none", "--configuration=trendy"])
    options: Any = control.configuration.solve
    found: list[str] = []

    def within(size: int, goal: str) -> list[tuple[clingo.Symbol, bool]]:
        return [(clingo.Function("at_most", [clingo.Number(size)]), True), (clingo.Function(goal), True)]

    if work:
        options.solve_limit = "0"
        control.solve()  # only a call to solve updates the statistics
        options.solve_limit = str(1 + work // (1 + int(control.statistics["problem"]["lp"]["rules"])))
    done = 0
    for size in sizes:
        if not control.solve(within(size, "refuted"), on_model=lambda model: found.append(str(model))).unsatisfiable:
            break
        done += 1
    if found or not done:
        return next(iter(found), None), done, len(found)
    options.models, options.project = most, "show"
    control.solve(within(sizes[done - 1], "hypothesis"))
    return None, done, int(control.statistics["summary"]["models"]["enumerated"])


def call(log: Log, packed: bytes) -> Any:
    """Run a pickled function. The lab's claims run this way, so that they too can be stopped."""
    return pickle.loads(packed)()


JOBS: dict[str, Callable[..., Any]] = {job.__name__: job for job in (solve, inspect, vet, lift, hunt, call)}


def _perform(name: str, arguments: tuple[Any, ...]) -> tuple[str, Any, list[str]]:
    messages: list[str] = []
    try:
        return "done", JOBS[name](lambda _, message: messages.append(message), *arguments), messages
    except MemoryError:
        return "memory", None, []
    except RuntimeError as error:
        return "failed", None, [*messages, str(error)]


def _listen(pipe: IO[bytes], requests: "queue.SimpleQueue[Any]") -> None:
    """Queue requests, and end the process, even while it grounds, once the caller is gone."""
    try:
        while True:
            requests.put(pickle.load(pipe))
    finally:
        os._exit(0)


def _serve() -> None:
    requests: queue.SimpleQueue[Any] = queue.SimpleQueue()
    # The pipes move out of the way of a claim that prints or reads.
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    threading.Thread(target=_listen, args=(incoming, requests), daemon=True).start()
    while True:
        reply = pickle.dumps(_perform(*requests.get()))
        outgoing.write(len(reply).to_bytes(8) + reply)
        outgoing.flush()


if __name__ == "__main__":
    _serve()
