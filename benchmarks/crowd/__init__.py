"""How true the core is, when a simulated crowd that makes mistakes proposes and votes."""
