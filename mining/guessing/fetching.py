"""Guess for a SPEC, counting more terms until a guess is well confirmed."""

from mining.guessing.results import GuessReport
from mining.guessing.search import MAX_SEARCHED_TERMS, guess
from mining.tabulation import affordable_terms
from sequences.progress import Progress, silent
from sequences.spec import Spec

BUDGET_SECONDS = 20.0
_ROUNDS = (50, 100, 200, MAX_SEARCHED_TERMS)
_COMFORTABLE_SPARE = 15


def guess_spec(
    spec: Spec, predict: int = 5, seconds: float = BUDGET_SECONDS, progress: Progress = silent
) -> GuessReport:
    """Conjecture from up to 400 terms; no round of counting is estimated to take more than ``seconds``."""
    for wanted in _ROUNDS:
        known = affordable_terms(spec, wanted, seconds, progress)
        report = guess(known.values, spec.offset, predict=predict)
        if len(known.values) < wanted or (report.guesses and report.guesses[0].terms_spare >= _COMFORTABLE_SPARE):
            break
    return report
