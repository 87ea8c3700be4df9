"""Which reading of the open questions a takedown follows."""

from dataclasses import dataclass, field

from ifc_masonry.model.building import Element
from ifc_masonry.model.questions import Question, Topic

Topics = frozenset[Topic]
"""The topics that take their second reading."""
FIRST_READINGS: Topics = frozenset()


@dataclass(eq=False, repr=False)
class Readings:
    """The readings of one takedown, and the questions that it has met."""

    topics: Topics
    met: dict[Question, dict[Element, None]] = field(default_factory=dict)
    """The elements that each question is about, in the order met."""

    def second(self, question: Question, about: Element) -> bool:
        """Raises a question, and tells whether to follow its second reading.

        The building is taken down once more for each topic raised, so raise only what changes a load.
        """
        self.met.setdefault(question, {})[about] = None
        return question.topic in self.topics
