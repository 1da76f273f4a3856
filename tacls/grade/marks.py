"""An answer with its verdict."""

from dataclasses import dataclass, field

from tacls.grade.questions import Question
from tacls.represent.control_flow.flow import Flow
from tacls.support.caching import lazy

RIGHT, WRONG, FOLLOWS, UNANSWERED, UNCHECKED = "right", "wrong", "follows", "unanswered", "unchecked"


@dataclass(eq=False)
class Mark:
    """Sets are dictionaries from each fact's key to how it is written."""

    question: Question
    flow: Flow
    status: str = UNCHECKED
    right: dict[str, str] = field(default_factory=dict)
    given: dict[str, str] | None = None  # None if it is blank, or cannot be read
    problem: str = ""  # why it cannot be read, or cannot be checked
    not_understood: list[str] = field(default_factory=list)  # what is given, and is no fact of the program
    inherited: set[str] = field(default_factory=set)  # the mistakes that the student's other answers lead to
    slip: "Mark | None" = None  # the answer where those began
    is_only_consistent: bool = False  # it solves the equations, but is not the solution that iteration finds

    @property
    def missing(self) -> list[str]:
        return [] if self.given is None else [key for key in self.right if key not in self.given]

    @property
    def extra(self) -> list[str]:
        return [key for key in self.given or () if key not in self.right]

    @lazy
    def mistakes(self) -> set[str]:
        return {*self.missing, *self.extra}

    @property
    def is_wrong(self) -> bool:
        return self.status in (WRONG, FOLLOWS)

    @property
    def is_unreadable(self) -> bool:
        """It counts as wrong, but a person may see what was meant."""
        return self.is_wrong and bool(self.problem or self.not_understood)

    def written(self, key: str) -> str:
        return self.right.get(key) or (self.given or {}).get(key, key)

    @property
    def solution(self) -> str:
        """As it would be typed."""
        return ", ".join(self.right.values()) or "{}"
