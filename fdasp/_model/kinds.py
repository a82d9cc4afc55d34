"""The kinds of answer: the paper's four, the possible answers, and those that rules define by answer(Kind,Answer)."""

from typing import NamedTuple

from fdasp._model.query import Query


class AnswerKind(NamedTuple):
    name: str
    """As --answer takes it."""
    symbol: str
    meaning: str
    """What is true of a tuple in it, in a few words."""
    task: str
    """The entry file under encodings/run/ that derives it."""
    effort: int
    """Where several are computed, those with less go first, so that a limit spares them."""
    mode: str = "models"
    """How clingo reads that file: its one model, or its `cautious` or `brave` consequences."""
    is_stock: bool = True

    def suits(self, query: Query) -> bool:
        """The paper defines ans⁺ for one table."""
        return self.name != "consistent" or not query.blocks


STOCK_KINDS = {
    kind.name: kind
    for kind in (
        AnswerKind("all", "ans", "in D*", "query", 0),
        AnswerKind("consistent", "ans⁺", "consistent", "query", 1),
        AnswerKind("up", "ans↑", "from every repair", "certain", 3, "cautious"),
        AnswerKind("down", "ans↓", "from a tuple in all repairs", "certain", 2, "cautious"),
    )
}
"""The paper's four, which are shown where no kind is named."""

POSSIBLE = AnswerKind("possible", "ans◇", "from some repair", "certain", 3, "brave")
"""It gives way to a user's kind of that name."""


def own_kind(name: str) -> AnswerKind:
    return AnswerKind(name, name, "by the rules, in every model", "certain", 4, "cautious", is_stock=False)
