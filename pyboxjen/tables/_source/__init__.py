"""Text, workbooks and data cards, each made a grid of cells."""
