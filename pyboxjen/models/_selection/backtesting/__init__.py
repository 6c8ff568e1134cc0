"""Forecasts from rolling origins, compared with what happened."""
