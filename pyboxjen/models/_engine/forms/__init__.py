"""−log L as a function of one vector: the general form, and leaner ones for plain problems.

The search sees any of them as a `Form`, and `choice.fastest_form` alone chooses among them.
"""
