"""Tries changes on failing members, and keeps those under which every rule holds."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import overload
from weakref import WeakKeyDictionary

from ifc_masonry.fixes.changes import Change, Ladder, ladders
from ifc_masonry.language.evaluation.findings import Outcome
from ifc_masonry.language.evaluation.screening import may_pass
from ifc_masonry.loads.gravity.loaded_members import LoadedMember
from ifc_masonry.model.description import Description
from ifc_masonry.model.subject import Subject
from ifc_masonry.result.checks import Fix
from ifc_masonry.rules import Edition, evaluate

_FIRST = 12
"""How many of the worst members are solved first, so that asking about one does not wait for the rest."""
_BATCH = 4000


@dataclass(eq=False, repr=False)
class Failing(Sequence[Fix]):
    """A failing member's fixes, which are looked for when they are first read."""

    search: "Search"
    description: Description
    loaded: LoadedMember
    subjects: Sequence[Subject]
    worst: list[Subject]
    """The worst failing subject of each kind: what these do not pass is not worth a full run."""
    utilisation: float
    found: list[Fix] | None = None

    @property
    def bearings(self) -> Sequence[Subject]:
        """Its bearings, if one of them fails."""
        fails = any(subject.kind == "bearing" for subject in self.worst)
        return [subject for subject in self.subjects if subject.kind == "bearing"] if fails else []

    def _fixes(self) -> list[Fix]:
        if self.found is None:
            self.search.solve_with(self)
        return self.found or []

    @overload
    def __getitem__(self, index: int) -> Fix: ...
    @overload
    def __getitem__(self, index: slice) -> list[Fix]: ...
    def __getitem__(self, index: int | slice) -> Fix | list[Fix]:
        return self._fixes()[index]

    def __len__(self) -> int:
        return len(self._fixes())


_Trial = tuple[int, Failing, Change]
"""The number of a ladder, its member, and one of its changes."""


def look_for(wanted: Iterable[Sequence[Fix]]) -> None:
    """Finds the fixes of just these members, for a caller that will read no others."""
    members = [one for one in wanted if isinstance(one, Failing) and one.found is None]
    if members:
        members[0].search.solve(members)


@dataclass(eq=False, repr=False)
class Search:
    """The failing members of a run, whose fixes are looked for together."""

    edition: Edition
    waiting: WeakKeyDictionary[Failing, None] = field(default_factory=WeakKeyDictionary)
    """The failing members that some result still holds."""

    def admit(
        self,
        description: Description,
        loaded: LoadedMember,
        subjects: Sequence[Subject],
        outcomes: Sequence[Outcome],
    ) -> Sequence[Fix]:
        """Registers a failing member, and returns its fixes, which are found when first read."""
        worst: dict[str, tuple[float, Subject]] = {}
        for subject, outcome in zip(subjects, outcomes, strict=True):
            if (utilisation := outcome.utilisation) > worst.get(subject.kind, (1, subject))[0]:
                worst[subject.kind] = utilisation, subject
        if not worst:
            return ()
        ranked = sorted(worst.values(), key=lambda pair: -pair[0])
        failing = Failing(
            search=self,
            description=description,
            loaded=loaded,
            subjects=subjects,
            worst=[subject for _, subject in ranked],
            utilisation=ranked[0][0],
        )
        self.waiting[failing] = None
        return failing

    def solve_with(self, wanted: Failing) -> None:
        """Finds one member's fixes together with many others', since the rules work on arrays."""
        waiting = sorted((one for one in self.waiting if one.found is None), key=lambda one: -one.utilisation)
        self.solve(waiting[:_FIRST] if wanted in waiting[:_FIRST] else waiting)

    def solve(self, members: list[Failing]) -> None:
        options = {one: ladders(self.edition, one.description, one.loaded, one.bearings) for one in members}
        found = self._climb({member: singles for member, (singles, _) in options.items()})
        unsolved = [member for member in members if not any(fix.properties for fix in found[member])]
        pairs = self._climb({member: options[member][1] for member in unsolved})
        for member in members:
            # A size with better grades is no news beside a size alone.
            further = [fix for fix in pairs.get(member, []) if fix.properties or not found[member]]
            fixes = [*found[member], *further[:1]]
            member.found = sorted(fixes, key=lambda fix: not fix.properties)

    def _climb(self, options: dict[Failing, list[Ladder]]) -> dict[Failing, list[Fix]]:
        """The first change of each ladder that passes."""
        rungs = [(member, ladder) for member, own in options.items() for ladder in own if ladder]
        hopeful: dict[int, list[Change]] = defaultdict(list)
        trials = [
            (index, member, change) for index, (member, ladder) in enumerate(rungs) for change in ladder
        ]
        for index, _, change in self._screened(trials):
            hopeful[index].append(change)
        proved: dict[int, tuple[Change, float]] = {}
        while hopeful := {
            index: changes for index, changes in hopeful.items() if changes and index not in proved
        }:
            tried = {index: changes.pop(0) for index, changes in hopeful.items()}
            changed = [change.applied(rungs[index][0].subjects) for index, change in tried.items()]
            for (index, change), utilisation in zip(tried.items(), self._utilisations(changed), strict=True):
                if utilisation is not None:
                    proved[index] = change, utilisation
        found: dict[Failing, list[Fix]] = {member: [] for member in options}
        for index, (change, utilisation) in sorted(proved.items()):
            found[rungs[index][0]].append(Fix(change.message, utilisation, change.properties))
        return found

    def _screened(self, trials: list[_Trial]) -> list[_Trial]:
        """The trials under which a member's worst subjects may pass, sifted one kind after another."""
        worst = {member: {one.kind: one for one in member.worst} for _, member, _ in trials}
        for kind in dict.fromkeys(kind for own in worst.values() for kind in own):
            asked = [trial for trial in trials if kind in worst[trial[1]]]
            subjects = [change.applied([worst[member][kind]])[0] for _, member, change in asked]
            program = self.edition.for_kind(kind).program
            batches = (subjects[start : start + _BATCH] for start in range(0, len(subjects), _BATCH))
            verdicts = (verdict for batch in batches for verdict in may_pass(program, batch))
            lost = {trial for trial, verdict in zip(asked, verdicts, strict=True) if not verdict}
            trials = [trial for trial in trials if trial not in lost]
        return trials

    def _utilisations(self, trials: list[list[Subject]]) -> Iterator[float | None]:
        """The greatest utilisation of each trial; None if anything in it fails or cannot be checked."""
        subjects = [subject for trial in trials for subject in trial]
        outcomes = (
            outcome
            for start in range(0, len(subjects), _BATCH)
            for outcome in evaluate(self.edition, subjects[start : start + _BATCH])
        )
        for trial in trials:
            own = list(islice(outcomes, len(trial)))
            checked = any(one.findings for one in own) and not any(one.reasons for one in own)
            yield worst if checked and (worst := max(one.utilisation for one in own)) <= 1 else None
