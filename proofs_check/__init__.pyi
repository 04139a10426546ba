from proofs_check.claims.audit import Audit as Audit, check_claims as check_claims
from proofs_check.claims.claim import Claim as Claim, Finding as Finding, claim as claim
from proofs_check.claims.evidence import (
    Evidence as Evidence,
    argument as argument,
    cross_check as cross_check,
    fact as fact,
)
from proofs_check.claims.games import algorithm_ratio as algorithm_ratio, game_value as game_value
from proofs_check.claims.instances import Lists as Lists, for_all as for_all
from proofs_check.claims.symbolic import (
    identity as identity,
    limit as limit,
    nonnegative as nonnegative,
)
from proofs_check.paper.agent_grid import agents as agents
from proofs_check.paper.audit import check_paper as check_paper
from proofs_check.verify import check_certificate as check_certificate
