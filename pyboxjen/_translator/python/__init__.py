"""Writing the Python. Text of the job reaches it only through `text.py`."""
