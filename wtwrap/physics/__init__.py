"""Wind, sea, the steady rotor, natural modes, and the controller with its tuning. Units are SI, angles radians."""
