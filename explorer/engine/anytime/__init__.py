"""Finding good solutions fast, without proofs. Each kind of search uses these for its own aim."""
