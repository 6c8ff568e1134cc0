"""What users are handed: fits, processes, states and forecasts."""
