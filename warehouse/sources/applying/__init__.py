"""From a table and its plan to figures. It knows standard forms only, and guesses nothing."""
