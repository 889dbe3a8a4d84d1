"""Asks HermiT, in a process that is stopped when it passes its limits or the user cancels."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import lru_cache
from time import monotonic
from typing import Any, NamedTuple, Protocol, Self
from urllib.parse import quote, unquote

from ..errors import OntotrailError, UndecidedError
from ..model import vocabulary as v
from ..model.axioms import Construct
from ..model.terms import local_name
from ..processes import ProcessDiedError, Worker
from ..progress import Progress, silent
from ..syntax.owl.functional_text import functional_text
from . import hermit
from .limits import Limits
from .locality import terms_of
from .logic import Logic
from .minimal_subset import minimal

__all__ = ["Limits", "Reasoner", "Taxonomy"]

_SCHEME = "urn:term:"
_ENCODED = re.compile(f"<?{_SCHEME}([\\w%.~-]+)>?")
_WITHOUT_OPERANDS = {"ObjectIntersectionOf": v.THING, "ObjectUnionOf": v.NOTHING, "ObjectOneOf": v.NOTHING}
_LEAST_MEGABYTES = 32
_MOST_REFUSALS = 50


class Taxonomy(NamedTuple):
    is_consistent: bool
    # Direct subclass and superclass. One class of an equivalent group stands for it.
    edges: list[list[str]]
    equivalents: list[list[str]]
    # An individual, and then its classes. None if they were not asked for.
    types: list[list[str]] | None
    # Statements that HermiT would not take, each with its reason.
    refused: dict[str, str]


class Memory(Protocol):
    def get(self, digest: str, /) -> Taxonomy | None: ...

    def __setitem__(self, digest: str, taxonomy: Taxonomy, /) -> None: ...


@lru_cache(maxsize=1 << 17)
def _spelled(term: str) -> str:
    """Any IRI, legal or not, becomes one that Java takes."""
    is_built_in = any(term in space for space in (v.owl, v.xsd, v.rdf, v.rdfs)) and local_name(term).isalnum()
    return term if is_built_in else f"<{_SCHEME}{quote(term, safe='', errors='replace')}>"


def _term(spelled: str) -> str:
    return unquote(spelled[len(_SCHEME) + 1 : -1]) if spelled.startswith(_SCHEME, 1) else spelled


def _plain(part: Any) -> Any:
    """An anonymous individual gets a name, and a list of fewer than two operands is written as Java wants it."""
    if not isinstance(part, Construct):
        return f"<{part}>" if isinstance(part, str) and part[0] == "_" else part
    args = tuple(map(_plain, part.args))
    if len(args) == 1 and part.name.endswith(("IntersectionOf", "UnionOf")):
        return args[0]
    return part._replace(args=args) if args else _WITHOUT_OPERANDS.get(part.name, part)


def _text(axioms: Iterable[Construct]) -> str:
    return "\n".join(functional_text(_plain(axiom), _spelled) for axiom in axioms)


class Reasoner:
    def __init__(self, limits: Limits | None = None, progress: Progress = silent, memory: Memory | None = None) -> None:
        self.limits, self.progress = limits or Limits(), progress
        if not self.limits.seconds > 0 or self.limits.megabytes < _LEAST_MEGABYTES:
            raise OntotrailError(f"the reasoner needs more than 0 seconds and at least {_LEAST_MEGABYTES} MB")
        self._memory: Memory = {} if memory is None else memory
        self._worker: Worker | None = None
        self._step, self._deadline = "", 0.0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()

    def _stop(self) -> None:
        if self._worker:
            self._worker.close()
            self._worker = None

    def _begin(self, step: str) -> None:
        self._step, self._deadline = step, monotonic() + self.limits.seconds

    def _watch(self) -> None:
        self.progress(self._step, None)
        if monotonic() > self._deadline:
            raise UndecidedError(f"the reasoner ran out of time after {self.limits.seconds:g} s")

    def _ask(self, function: Callable[..., object], *arguments: object) -> Any:
        try:
            if self._worker is None:
                self._worker = Worker()
                self._worker.call(self._watch, hermit.start, self.limits.megabytes)
            return self._worker.call(self._watch, function, *arguments)
        except hermit.RefusedError:
            raise
        except BaseException as error:
            self._stop()
            if isinstance(error, MemoryError):
                raise UndecidedError(f"the reasoner ran out of memory at {self.limits.megabytes:,} MB") from None
            if isinstance(error, ProcessDiedError):
                raise UndecidedError("the reasoner's process died, perhaps for lack of memory") from None
            raise

    def classify(self, logic: Logic, *, with_members: bool = False) -> Taxonomy:
        known = self._memory.get(logic.digest)
        if known is None or (with_members and known.types is None):
            self.progress("Preparing the axioms", None)
            texts = {text: _text(axioms) for text, axioms in logic.axioms.items()}
            self._begin("Classifying")
            known = self._memory[logic.digest] = self._classify(texts, with_members)
        return known

    def _classify(self, texts: dict[str, str], with_members: bool) -> Taxonomy:
        refused: dict[str, str] = {}
        while True:
            try:
                found = self._ask(hermit.classify, "\n".join(texts.values()), with_members) if texts else {}
                break
            except hermit.RefusedError as error:
                if len(refused) >= _MOST_REFUSALS or not self._refusal(texts, list(texts)):
                    raise UndecidedError(f"HermiT failed: {_readable(str(error))}") from None
                clash = minimal(list(texts), lambda part: bool(self._refusal(texts, part)))
                refused[clash[-1]] = f"HermiT refuses it: {_readable(self._refusal(texts, clash) or '')}"
                del texts[clash[-1]]
        edges, equivalents, types = (
            sorted([*map(_term, terms)] for terms in (found or {}).get(name, ()))
            for name in ("SubClassOf", "EquivalentClasses", "Types")
        )
        named = [terms for terms in types if not terms[0].startswith("<_:")]
        return Taxonomy(found is not None, edges, equivalents, named if with_members else None, refused)

    def _refusal(self, texts: dict[str, str], part: list[str]) -> str | None:
        found: str | None = self._ask(hermit.refusal, "\n".join(texts[text] for text in part))
        return found

    def _module(self, logic: Logic, axioms: Iterable[Construct]) -> dict[str, str]:
        refused = self.classify(logic).refused
        return {t: _text(logic.axioms[t]) for t in logic.modules.around(terms_of(axioms)) if t not in refused}

    def entailed(self, logic: Logic, questions: Sequence[list[Construct]]) -> list[bool | None]:
        if not questions:
            return []
        module = self._module(logic, (axiom for question in questions for axiom in question))
        self._begin("Testing the changed axioms")
        with suppress(hermit.RefusedError):
            return list(self._ask(hermit.entailed, "\n".join(module.values()), list(map(_text, questions))))
        return [None] * len(questions)

    def justify(self, logic: Logic, goal: list[Construct]) -> list[str] | None:
        """A set of statements that entails the goal, and none of which can be spared. None if it does not follow."""
        module, question = self._module(logic, goal), _text(goal)
        self._begin("Looking for the cause")

        def is_enough(part: list[str]) -> bool:
            with suppress(hermit.RefusedError):
                return bool(self._ask(hermit.entailed, "\n".join(module[text] for text in part), [question])[0])
            return False

        return minimal(list(module), is_enough) if is_enough(list(module)) else None


def _readable(message: str) -> str:
    return " ".join(_ENCODED.sub(lambda match: local_name(unquote(match[1])), message).split()[:40])
