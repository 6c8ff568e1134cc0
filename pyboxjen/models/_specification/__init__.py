"""What users write to describe a model to be fitted."""
