"""One small reader per format. Each gives labelled cells and interprets none of them."""
