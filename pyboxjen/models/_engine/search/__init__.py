"""The search for the likelihood's maximum, in whichever form it is given."""
