"""Scripts that drive the workbench in a pseudo-terminal."""
