"""Parts as a process must make them: allowances, what the tool cannot reach, and nesting."""
