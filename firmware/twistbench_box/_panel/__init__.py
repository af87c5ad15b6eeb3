"""What the technician sees and presses."""
