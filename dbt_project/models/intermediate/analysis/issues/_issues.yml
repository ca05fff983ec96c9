models:
  - name: int_issues
    description: One row for each of those notes in words, with those that are alike as one.
  - name: int_notes
    description: One row for each note of any fit or model, as JSON.
