"""From a study to a run folder, and from a run folder to lifetime fatigue."""
