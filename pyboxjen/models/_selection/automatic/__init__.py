"""Automatic forecasts: a shortlist of ARIMA models, weighted by how well they predict."""
