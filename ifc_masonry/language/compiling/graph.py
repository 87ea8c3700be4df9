"""Makes nodes, checking the types of their arguments, and never makes the same one twice."""

from collections.abc import Hashable, Sequence
from math import isfinite

import numpy as np

from ifc_masonry.language.compiling.display import factor, type_name
from ifc_masonry.language.compiling.nodes import Constant, Node, NodeType
from ifc_masonry.language.compiling.operators import COMPARISONS, OPERATORS, product
from ifc_masonry.language.compiling.scope import miscounted, not_known
from ifc_masonry.language.functions import FLAG, WORD, Type
from ifc_masonry.language.parsing.syntax import TOO_DEEP, Place
from ifc_masonry.text.messages import msg
from ifc_masonry.units.dimensions import NUMBER, UNITS, Dimension

DEEPEST = 200
MOST_NODES = 100_000


class Graph:
    """All the nodes of a program, in the order of their ids."""

    def __init__(self) -> None:
        self.nodes: list[Node] = []
        self.bits: dict[str, int] = {}
        """Each input's bit in `Node.inputs`."""
        self.owner = ""
        self._made: dict[Hashable, Node] = {}

    def make(self, op: str, args: tuple[Node, ...], data: Hashable, type: NodeType, place: Place) -> Node:
        node = self._made.get((op, args, data))
        if node is None:
            node = Node(len(self.nodes), op, args, data, type)
            if node.depth > DEEPEST or node.id > MOST_NODES:
                raise place.error(TOO_DEEP)
            node.owner = self.owner
            if op in ("input", "given"):
                node.inputs |= self.bits.setdefault(node.data.name, 1 << len(self.bits))
            self._made[op, args, data] = node
            self.nodes.append(node)
        return node

    def wrap(self, op: str, value: Node, data: Hashable, place: Place) -> Node:
        """A node with the same value as `value`, which adds a name or a citation to it."""
        node = self.make(op, (value,), data, value.type, place)
        node.words = value.words
        return node

    def number(self, value: float, unit: str, place: Place) -> Node:
        return self.make("constant", (), Constant(value, unit), UNITS[unit][1] if unit else NUMBER, place)

    def word(self, text: str, place: Place) -> Node:
        node = self.make("constant", (), Constant(text, "word"), WORD, place)
        node.words = frozenset([text])
        return node

    def flag(self, value: bool, place: Place) -> Node:
        return self.make("constant", (), Constant(value, "flag"), FLAG, place)

    def expect(self, node: Node, type: NodeType, place: Place) -> Node:
        if node.type is None:
            return self.make("unknown", (node,), None, FLAG, place) if type is FLAG else node
        if node.type is not type and node.type != type:
            found, wanted = type_name(node.type), type_name(type)
            raise place.error(msg("This is {found}, where {wanted} is needed.", found=found, wanted=wanted))
        return node

    def expect_words(self, node: Node, words: frozenset[str], place: Place) -> None:
        """Refuses any of `words` that the node can never be, as a slip of the pen."""
        if node.op != "constant" and node.words is not None and (strays := words - node.words):
            raise place.error(not_known(min(strays), node.words))

    def apply(
        self,
        op: str,
        name: str,
        data: Hashable,
        args: Sequence[Node],
        takes: Sequence[Type],
        gives: NodeType,
        place: Place,
    ) -> Node:
        if len(args) != len(takes):
            raise miscounted(name, len(takes), place)
        checked = tuple(self.expect(arg, type, place) for arg, type in zip(args, takes, strict=True))
        return self.make(op, checked, data, gives, place)

    def logic(self, op: str, args: Sequence[Node], place: Place) -> Node:
        flags = [self.expect(arg, FLAG, place) for arg in args]
        if op == "not":
            if flags[0].op == "constant":
                return self.flag(not flags[0].data.value, place)
            return self.make(op, (flags[0],), None, FLAG, place)
        decisive = self.flag(op == "or", place)
        if decisive in flags:
            return decisive
        parts = [
            part
            for flag in flags
            if flag.op != "constant"
            for part in (flag.args if flag.op == op else [flag])
        ]
        if len(parts) < 2:
            return parts[0] if parts else flags[0]
        return self.make(op, tuple(parts), None, FLAG, place)

    def among(self, node: Node, words: frozenset[str], place: Place) -> Node:
        self.expect(node, WORD, place)
        if node.op == "constant":
            return self.flag(node.data.value in words, place)
        # A set may well be wider than the value's own words, but not wholly apart from them.
        if node.words is not None and not words & node.words:
            self.expect_words(node, words, place)
        return self.make("in", (node,), words, FLAG, place)

    def choice(self, args: Sequence[Node], place: Place) -> Node:
        """The node of a choice, whose `args` are conditions and values in turn, then the last value."""
        values = [*args[1::2], args[-1]]
        type = next((value.type for value in values if value.type is not None), None)
        if not isinstance(type, Type | None):
            raise place.error(msg("Choose between the fields of a result, not between whole results."))
        checked = list(args)
        for index in (*range(1, len(args), 2), -1):
            checked[index] = self.expect(args[index], type, place)
        node = self.make("choice", tuple(checked), None, type, place)
        known = [value.words for value in values if value.type is WORD]
        if known and None not in known:
            node.words = frozenset(word for words in known for word in words or ())
        return node

    def operate(self, op: str, args: tuple[Node, ...], place: Place) -> Node:
        operator = OPERATORS[op]
        if len(args) != (operator.arity or max(len(args), 2)):
            raise miscounted(op, operator.arity or 2, place)
        if op in ("==", "!=") and (args[0].type in (WORD, FLAG) or args[1].type in (WORD, FLAG)):
            same = self._same(args[0], args[1], place)
            return same if op == "==" else self.logic("not", [same], place)
        dimensions = [arg.type for arg in args if isinstance(arg.type, Dimension)]
        dimension = None
        if len(dimensions) < len(args):
            for arg in args:
                if not isinstance(arg.type, Dimension):
                    self.expect(arg, NUMBER, place)
        elif op == "^" and dimensions[1] == NUMBER and (power := _fixed(args[1])) is not None:
            dimension = product(NUMBER, dimensions[0], power)
        elif (dimension := operator.dimension(dimensions)) is None:
            found = ", ".join(map(type_name, dimensions))
            raise place.error(msg("The dimensions do not fit {sign}: {found}.", sign=op, found=found))
        return self.make(op, args, None, FLAG if op in COMPARISONS else dimension, place)

    def _same(self, left: Node, right: Node, place: Place) -> Node:
        if left.op == "constant" or left.type is None:
            left, right = right, left
        right = self.expect(right, left.type, place)
        if left.type is FLAG:
            return self.choice([right, left, self.logic("not", [left], place)], place)
        if right.op == "constant":
            return self.among(left, frozenset([right.data.value]), place)
        return self.make("==", (left, right), None, FLAG, place)


def _fixed(node: Node) -> float | None:
    """The value of an exponent that no input affects."""
    if node.op == "constant":
        value = node.data.value * factor(node.data.unit)
    elif node.op == "step":
        value = _fixed(node.args[0])
    elif (
        node.op in OPERATORS and node.depth < 10 and None not in (args := [_fixed(arg) for arg in node.args])
    ):
        with np.errstate(all="ignore"):
            value = OPERATORS[node.op].apply(*map(np.float64, args))
    else:
        return None
    return float(value) if value is not None and isfinite(value) and abs(value) < 100 else None
