"""The design of beams, coupling beams and spandrels."""
