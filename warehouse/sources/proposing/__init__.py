"""The one step that guesses: from a table to its plan, by shape, arithmetic and words."""
