sources:
  - name: raw
    description: Every load as it was read. No figure here is ever changed or deleted.
    tables:
      - {name: loads, description: "One row per load, with its time and any withdrawal, in UTC."}
      - {name: files, description: "One row per file of a load, with its path, SHA-256 and plan."}
      - {name: figures, description: "One row per figure, as `lexis read` prints it, with any load that replaced it."}
      - {name: contents, description: "One row per file, kind, area and year."}
      - {name: current_contents, description: The contents of which some figures stand.}
      - {name: notes, description: What the readers assumed or repaired.}
      - {name: settings, description: "One row: the validated settings, as JSON."}
