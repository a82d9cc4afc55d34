"""Checks a result of `why` with plain clingo, from the files that it names. It shares no code with the tracer."""

import re
from functools import cache

import clingo
import plain
from clingo import ast

TRUE = ("given", "derived", "guessed", "external")
FALSE = ("absent", "underived")


def parsed(text):
    found = []
    ast.parse_string(text, found.append, logger=lambda *_: None)
    return [item for item in found if item.ast_type not in (ast.ASTType.Program, ast.ASTType.Comment)]


@cache
def encoding(name):
    return parsed((plain.ENCODINGS.parent / name).read_text(encoding="utf-8").replace("#include", "%"))


def solved(program, *arguments):
    """Each stable model with its cost."""
    control = clingo.Control(["0", "--opt-mode=enum", "--project=no", "--warn=none", *arguments])
    control.add(program)
    control.ground([("base", [])])
    found = []
    control.solve(on_model=lambda model: found.append((model.cost, frozenset(model.symbols(atoms=True)))))
    return found


def fits(pattern, atom):
    if pattern == clingo.Function("blank'"):
        return True
    if pattern.type != clingo.SymbolType.Function or atom.type != pattern.type:
        return pattern == atom
    same = (pattern.name, pattern.positive, len(pattern.arguments)) == (atom.name, atom.positive, len(atom.arguments))
    return same and all(map(fits, pattern.arguments, atom.arguments))


class Blanks(ast.Transformer):
    def visit_Variable(self, node):
        return ast.SymbolicTerm(node.location, clingo.Function("blank'"))


@cache
def symbol(text):
    return clingo.parse_term(str(Blanks()(parsed(f"p({text}).")[0].head.atom.symbol.arguments[0])))


def has(model, text):
    return symbol(text) in model or ("_" in text and any(fits(symbol(text), atom) for atom in model))


def facts(atoms):
    return "".join(f"{atom}." for atom in atoms)


def heads(statement):
    """Each literal that it can make true, with its condition."""
    if statement.ast_type == ast.ASTType.External:
        return [(statement.atom, [])]
    if statement.ast_type != ast.ASTType.Rule:
        return []
    head = statement.head
    if head.ast_type == ast.ASTType.Literal:
        return [(head.atom, [])] if head.atom.ast_type == ast.ASTType.SymbolicAtom and not head.sign else []
    elements = [item.condition if head.ast_type == ast.ASTType.HeadAggregate else item for item in head.elements]
    return [(item.literal.atom, list(item.condition)) for item in elements if not item.literal.sign]


def apart(text, body):
    """A variable of a head's element is not the one of that name within an aggregate of the body."""
    inside, outside = set(), set()
    for item in map(str, body):
        outside.update(re.findall(r"\b[A-Z]\w*", re.sub(r"{.*}", "", item)))
        inside.update(re.findall(r"\b[A-Z]\w*", item))
    return re.sub(r'(?<!")\b[A-Z]\w*', lambda hit: hit[0] + "'" * (hit[0] in inside - outside), text)


class Checker:
    """`rules` is the text of the user's file, which is called mine."""

    def __init__(self, given, rules, more=""):
        self.given, self.rules = given + more, rules
        self.statements = parsed(rules)
        self.constants = "".join(str(item) for item in self.statements if item.ast_type == ast.ASTType.Definition)
        stock = [item for name in plain.included(["run/certain"]) for item in encoding(f"encodings/{name}.lp")]
        self.stock = "\n".join(map(str, stock))
        self.stable = solved(f"{self.stock}\n{self.given}\n{rules}")
        self.optimum = min((cost for cost, _ in self.stable), default=None)
        self.optimal = [model for cost, model in self.stable if cost == self.optimum]

    def at(self, place):
        name, _, line = place.rpartition(":")
        found = self.statements if name == "mine" else encoding(name)
        return [item for item in found if item.location.begin.line == int(line) and hasattr(item, "body")]

    def verdict(self, atom):
        having = sum(has(model, atom) for model in self.optimal)
        return "never" if not having else "always" if having == len(self.optimal) else "sometimes"

    def instance(self, step, wanted):
        """Rules that derive fires'(N) if the rule at the step's place, with the step's values, has a true body."""
        values = [f"{name} = {value}" for name, value in step["values"].items() if name[0] != "_"]
        for statement in self.at(step["rule"]):
            for one in statement.unpool():
                body = [str(item) for item in one.body if str(item).removeprefix("not ")[0] != "&"]
                if step["kind"] in ("constraint", "preference"):
                    yield f"{wanted} :- {'; '.join([*body, *values])}."
                for atom, condition in heads(one) if step["kind"] in TRUE else ():
                    match = [f"{atom} = {step['text']}"] if "(" in str(atom) else [f'"{atom}" = "{step["text"][:99]}"']
                    if str(atom).partition("(")[0] == step["text"].partition("(")[0]:
                        own = apart("; ".join([*map(str, condition), *values, *match]), one.body)
                        yield f"{wanted} :- {'; '.join([*body, own])}."

    def fire(self, steps, atoms):
        rules = "\n".join(rule for at, step in enumerate(steps) for rule in self.instance(step, f"fires'({at})"))
        ((_, model),) = solved(f"{self.constants}\n{facts(atoms)}\n{rules}")
        return all(clingo.Function("fires'", [clingo.Number(at)]) in model for at in range(len(steps)))

    def check_tree(self, steps, root, models):
        """One of the models has every atom that it calls true and none of the others, and fires each of its rules."""
        own = [steps[at] for at in reached(steps, root)]
        true, false = ({step["text"] for step in own if step["kind"] in kinds} for kinds in (TRUE, FALSE))
        fitting = [m for m in models if all(has(m, x) for x in true) and not any(has(m, x) for x in false)]
        fired = [step for step in own if step["kind"] in (*TRUE[1:], "constraint", "preference")]
        assert any(self.fire(fired, model) for model in fitting)
        ((_, given),) = solved(self.given)
        for step in own:
            assert step["kind"] != "given" or symbol(step["text"]) in given
            assert step["kind"] != "failure" or len(step["premises"]) == 1
        self.check_order(steps, root)

    def check_order(self, steps, root):
        """Each atom follows by its rule from its own premises alone, and none rests on itself."""
        for at in reached(steps, root):
            step = steps[at]
            if step["kind"] in TRUE[1:]:
                assert all(
                    at not in reached(steps, item, (*TRUE, "aggregate", "condition")) for item in step["premises"]
                )
                premises = list(own_premises(steps, at))
                if not any(item["more"] or item["kind"] == "theory" for item in premises):
                    assert self.fire([step], {item["text"] for item in premises if item["kind"] in TRUE}), step


def own_premises(steps, at):
    for number in steps[at]["premises"]:
        yield steps[number]
        if steps[number]["kind"] in ("aggregate", "condition"):
            yield from own_premises(steps, number)


def reached(steps, root, kinds=None):
    found, pending = {}, [root]
    while pending:
        at = pending.pop()
        if at not in found and (kinds is None or steps[at]["kind"] in kinds):
            found[at] = None
            pending += steps[at]["premises"]
    return list(found)


def without_constraints(checker):
    """The program in which each integrity constraint is gone, if nothing else in it can remove a model."""
    kept = (item for item in parsed(f"{checker.stock}\n{checker.rules}") if not str(item).startswith("#false"))
    return "\n".join(map(str, kept)) + checker.given


def check_constraints(checker, steps, roots, goal):
    """Together they leave no model with the goal, and without any one of them there is one."""

    def instance(step):
        (text,) = (rule.removeprefix("x'") for rule in checker.instance(step, "x'"))
        for value in (value for name, value in step["values"].items() if name[0] == "_"):
            text = re.sub(r"(?<=[(,])_(?=[,)])", lambda _, value=value: value, text, count=1)
        return text

    instances = [instance(steps[root]) for root in roots]
    free = f"{without_constraints(checker)} :- not {goal}." if goal else without_constraints(checker)
    assert not solved(free + "".join(instances))
    for at in range(len(instances)):
        assert solved(free + "".join(instances[:at] + instances[at + 1 :]))


def check(checker, atom, found):
    assert found.holds == checker.verdict(atom)
    details = found.to_dict()
    steps, roots = details["steps"], details["roots"]
    having = [model for model in checker.optimal if has(model, atom)]
    assert ("derivation" in roots) == bool(having)
    for root in roots.get("derivation", ()):
        assert fits(symbol(atom), symbol(steps[root]["text"]))
        checker.check_tree(steps, root, having)
    for root in roots.get("absence", ()):
        checker.check_tree(steps, root, [model for model in checker.optimal if not has(model, atom)])
    costs = [cost for cost, model in checker.stable if has(model, atom)]
    assert (details["case"] == "preference") == (bool(costs) and not having)
    assert (details["case"] == "no model") == (not checker.stable)
    if details["case"] == "preference":
        assert (details["other_cost"], details["cost"]) == (min(costs), checker.optimum)
        best = [model for cost, model in checker.stable if cost == min(costs) and has(model, atom)]
        for part, models in (("paid_with_it", best), ("paid_by_the_optimum", checker.optimal)):
            for root in roots[part]:
                checker.check_tree(steps, root, models)
        assert roots["paid_with_it"] or roots["paid_by_the_optimum"]
    for place in found.rules:
        assert checker.at(place)
    return details
