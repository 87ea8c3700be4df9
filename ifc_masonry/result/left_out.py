"""The elements that a run neither checked nor weighed."""

from dataclasses import dataclass

from ifc_masonry.result.questions import NamedElement
from ifc_masonry.text.messages import Message


@dataclass(frozen=True, slots=True)
class LeftOut:
    """The elements that are left out for one reason."""

    reason: Message
    classes: tuple[tuple[str, int], ...]
    """Each IFC class with the number of its elements, the commonest first."""
    elements: tuple[NamedElement, ...]
    """All of them if they could matter; none for furniture and the like."""

    @property
    def count(self) -> int:
        return sum(count for _, count in self.classes)
