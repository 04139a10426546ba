"""The certificate checker, the claim API, and the claims of "Online Contract Design"."""

from typing import TYPE_CHECKING

from solvers.lazy import lazy_exports

if TYPE_CHECKING:
    from proofs_check.claims.audit import Audit, check_claims
    from proofs_check.claims.claim import Claim, Finding, claim
    from proofs_check.claims.evidence import Evidence, argument, cross_check, fact
    from proofs_check.claims.games import game_value
    from proofs_check.claims.instances import Lists, agents, for_all
    from proofs_check.claims.symbolic import identity, limit, nonnegative
    from proofs_check.paper import check_paper
    from proofs_check.verify import check_certificate
else:
    __getattr__ = lazy_exports(
        __name__,
        {
            "Audit": "proofs_check.claims.audit",
            "check_claims": "proofs_check.claims.audit",
            "Claim": "proofs_check.claims.claim",
            "Finding": "proofs_check.claims.claim",
            "claim": "proofs_check.claims.claim",
            "Evidence": "proofs_check.claims.evidence",
            "argument": "proofs_check.claims.evidence",
            "cross_check": "proofs_check.claims.evidence",
            "fact": "proofs_check.claims.evidence",
            "game_value": "proofs_check.claims.games",
            "Lists": "proofs_check.claims.instances",
            "agents": "proofs_check.claims.instances",
            "for_all": "proofs_check.claims.instances",
            "identity": "proofs_check.claims.symbolic",
            "limit": "proofs_check.claims.symbolic",
            "nonnegative": "proofs_check.claims.symbolic",
            "check_paper": "proofs_check.paper",
            "check_certificate": "proofs_check.verify",
        },
    )

__all__ = [
    "Audit",
    "Claim",
    "Evidence",
    "Finding",
    "Lists",
    "agents",
    "argument",
    "check_certificate",
    "check_claims",
    "check_paper",
    "claim",
    "cross_check",
    "fact",
    "for_all",
    "game_value",
    "identity",
    "limit",
    "nonnegative",
]
