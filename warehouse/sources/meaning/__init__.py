"""What labels mean: kinds, places, periods, ages and categories."""
