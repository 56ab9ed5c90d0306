"""One method a file. `verifier.transitions.registry` lists them."""
