"""Every device in the design, with its ratings and the figures that its model assumes."""
