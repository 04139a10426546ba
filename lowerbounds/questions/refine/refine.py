"""``refine``: from an instance or a certificate to an exact bound."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from lowerbounds.answers.question import Settings
from lowerbounds.instances.instance import Instance
from lowerbounds.questions.asking import ask, pose
from lowerbounds.questions.refine.improve import Improver
from lowerbounds.questions.refine.result import RefinedResult
from lowerbounds.questions.refine.seeds import check_refinable, played_by
from lowerbounds.reading.formats.detect import FromCertificate, is_certificate
from lowerbounds.reading.parameters import Parameters
from lowerbounds.reading.sources import ProblemSource, Source, loader, read_once, source_name
from solvers.game.control import STOPPED, Control, Progress
from solvers.game.watch import TimeLimitError, heeds_seconds
from solvers.model.errors import InputError, InputWarning
from solvers.model.exact import Rational


@heeds_seconds
def refine(
    source: Source,
    parameters: Parameters | None = None,
    *,
    problem: ProblemSource = None,
    target: str | Rational | None = None,
    seconds: float | None = None,
    max_states: int | None = None,
    progress: Callable[[Progress], None] | None = None,
    **options: Any,
) -> RefinedResult:
    """Keep the shape of the adversary's strategy against deterministic play, and move its numbers.

    ``source`` is as for ``solve``, or a certificate. Over an alphabet, the strategy is the
    certificate's, or one that forces ``target``, or else a best one.

    >>> refine("doubling-packets", {"n": 4}).ratio
    1/8 + sqrt(17)/8
    """
    settings = Settings(seconds=seconds, max_states=max_states, progress=progress)
    control, opened = settings.control(), read_once(source, problem)
    certificate = opened.certificate if isinstance(opened, FromCertificate) else {}
    if isinstance(opened, Mapping) and is_certificate(opened):
        certificate, opened = opened, opened["instance"]
    load = loader(opened, problem, options)
    question = pose(load, parameters, deterministic=True, target=target)
    check_refinable(instance := question.instance)
    if instance.alphabet:
        own = certificate.get("deterministic") if target is None and not options else None
        if not (isinstance(own, Mapping) and "strategy" in own):
            with warnings.catch_warnings(action="ignore", category=InputWarning):
                answer = ask(question, replace(settings, seconds=seconds and seconds / 2))
                own = (
                    answer.certificate().get("deterministic", {})
                    if answer.forced is not False
                    else {}
                )
        if "strategy" not in own:
            raise InputError("the adversary cannot force the target, so there is no strategy")
        instance = played_by(instance, own["strategy"])
    elif target is not None:
        raise InputError("--target picks a strategy over an alphabet, and this instance has none")
    origin = instance.origin._replace(name=f"{source_name(source) or 'an instance'}, refined")
    return refined(replace(instance, origin=origin), settings, control)


def refined(instance: Instance, settings: Settings, control: Control) -> RefinedResult:
    """The same from listed sequences. After a stop, the best so far stands."""
    improver, why = Improver(instance, settings, control), ""
    start = improver.best.hard_side("deterministic")
    try:
        with warnings.catch_warnings(action="ignore", category=InputWarning):
            improver.run()
    except (TimeLimitError, KeyboardInterrupt):
        why = STOPPED
    return RefinedResult(start, tuple(improver.keys), improver.best, why)
