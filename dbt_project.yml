name: lexis
profile: lexis
require-dbt-version: ">=1.11.0"

model-paths: [models, python_models]
macro-paths: [macros]
seed-paths: [seeds]
test-paths: [tests/sql]

query-comment: null

flags:
  send_anonymous_usage_stats: false
  warn_error_options:
    # models/own exists only when a user brings models.
    silence: [UnusedResourceConfigPath]

# Whoever runs dbt may change any table, so `lexis build` can no longer take an area as built.
on-run-start:
  - "{{ 'delete from build.areas' if flags.WHICH in ('build', 'run') else '' }}"

models:
  lexis:
    +materialized: table
    +schema: intermediate
    staging:
      +materialized: replaced_view
      +schema: staging
      +tags: [before_shards]
    intermediate:
      +materialized: area_table
      parents:
        +schema: staging
        +tags: [before_shards]
      notes:
        +materialized: replaced_view
    marts:
      +materialized: area_table
      +schema: main
      +contract: {enforced: true}
      +persist_docs: {relation: true, columns: true}
    bi:
      +schema: bi
      +materialized: replaced_view
      +tags: [across_areas]
      +persist_docs: {relation: true, columns: true}
    own:
      +schema: main
      +tags: [across_areas]
      +persist_docs: {relation: true, columns: true}

seeds:
  lexis:
    +schema: reference
    +tags: [before_shards]
    own:
      +tags: [across_areas]

data_tests:
  lexis:
    own:
      +tags: [across_areas]
