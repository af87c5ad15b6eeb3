"""The electrical design. The sheets are its source; everything else is derived from them."""
