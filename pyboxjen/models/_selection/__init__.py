"""Choosing a model: identification, automatic forecasts and the search for outliers."""
