groups:
  - name: tailhouse
    owner: {name: Tailhouse}
