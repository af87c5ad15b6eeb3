"""Drawing tools that know what is connected to what."""
