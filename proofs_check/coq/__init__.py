"""Proofs for Coq."""
