"""Scores the lists and the forecasts against networks whose truth is known."""
