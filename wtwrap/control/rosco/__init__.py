"""ROSCO's input files, tuned from the model."""
