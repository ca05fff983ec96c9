models:
  - name: int_stress_indices
    description: The composite index, and turbulence.
  - name: int_stress_notes
    description: A note if the study is too short for the composite index.
  - name: int_stress_segments
    description: The mart `stress_segments`.
  - name: int_turbulence_fits
    description: One row for each date.
