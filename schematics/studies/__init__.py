"""One module for each question that simulation answers about the design."""
