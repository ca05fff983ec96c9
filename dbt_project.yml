name: tailhouse
profile: tailhouse
require-dbt-version: [">=1.11.0", "<1.12.0"]

model-paths: [dbt_project/models]
macro-paths: [dbt_project/macros]
test-paths: [dbt_project/tests]
clean-targets: [target, logs]

flags:
  send_anonymous_usage_stats: false
  require_generic_test_arguments_property: true

models:
  tailhouse:
    +materialized: table
    staging:
      +schema: staging
    intermediate:
      +schema: intermediate
    marts:
      +persist_docs: {relation: true, columns: true}
